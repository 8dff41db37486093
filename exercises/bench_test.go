package exercises

import (
	"testing"
	"testing/fstest"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/dev/baseline"
	"hookdojo/internal/engine/sandbox"
)

// BenchmarkEditToVerdict times each solution from an edit to its full verdict,
// with warm caches. Each round also times `go test` on a one-test net/http
// package after an edit, so that both meet the same load; x-go-test is the ratio.
func BenchmarkEditToVerdict(b *testing.B) {
	b.Setenv("HOOKDOJO_CACHE", b.TempDir())
	reference := b.TempDir()
	baseline.GoTest(b, reference)
	measure := func(name string, e Exercise, handler []byte) {
		b.Run(name, func(b *testing.B) {
			timeVerdict(b, e, handler)
			timeVerdict(b, e, handler) // the first may have had libraries to compile
			var build, load, simulation, goTest time.Duration
			for b.Loop() {
				built, loaded, simulated := timeVerdict(b, e, handler)
				build, load, simulation = build+built, load+loaded, simulation+simulated
				b.StopTimer()
				goTest += baseline.GoTest(b, reference)
				b.StartTimer()
			}
			for unit, total := range map[string]time.Duration{"build-ms": build, "load-ms": load, "simulation-ms": simulation, "go-test-ms": goTest} {
				b.ReportMetric(float64(total.Milliseconds())/float64(b.N), unit)
			}
			b.ReportMetric(float64(build+load+simulation)/float64(goTest), "x-go-test")
		})
	}
	for _, e := range All() {
		measure(e.Name, e, e.Solution())
		for _, v := range variantsOf(b, e) {
			if v.name == "polls" { // every second, and is never woken, as most learners write it
				measure(e.Name+"-polls", e, v.source(b, e))
			}
		}
	}
}

func timeVerdict(b *testing.B, e Exercise, handler []byte) (build, load, simulation time.Duration) {
	workspace := fstest.MapFS{e.Dir() + "/handler.go": {Data: baseline.Edited(handler)}}
	last := time.Now()
	lap := func(err error) time.Duration {
		if err != nil {
			b.Fatal(err)
		}
		began := last
		last = time.Now()
		return last.Sub(began)
	}
	source, err := sandbox.Load(workspace, e.Dir())
	build = lap(err)
	binary, err := sandbox.Compile(b.Context(), source, e.spec.Role)
	build += lap(err)
	program, err := sandbox.NewProgram(b.Context(), binary)
	load = lap(err)
	result, err := e.spec.Run(b.Context(), source, program, checker.Options{Seed: checker.DefaultSeed})
	program.Close()
	if simulation = lap(err); result.Status != checker.Passed {
		b.Fatalf("the solution %s", result.Status)
	}
	return build, load, simulation
}
