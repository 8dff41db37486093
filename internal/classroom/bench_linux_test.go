package classroom

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"hookdojo/exercises"
	"hookdojo/internal/classroom/assignment"
	"hookdojo/internal/classroom/submission"
)

var (
	classSizes = flag.String("students", "20,200", "the class sizes of BenchmarkClass")
	courseSize = flag.Int("exercises", 1000, "the most exercises that BenchmarkFullSubmission grades")
	coldGo     = flag.Bool("cold", true, "start BenchmarkFullSubmission with Go's build cache empty, as a new container does")
)

// distinct appends code that no cache has seen, and that the linker must keep.
func distinct(src []byte, n int) string {
	return fmt.Sprintf("%s\nvar edited int64\n\nfunc init() { if edited == %d { println(&edited, %d) } }\n", src, time.Now().UnixNano(), n)
}

// BenchmarkClass grades distinct submissions of one exercise, of which half fail.
func BenchmarkClass(b *testing.B) {
	for size := range strings.SplitSeq(*classSizes, ",") {
		b.Run(size, func(b *testing.B) {
			students, err := strconv.Atoi(size)
			if err != nil {
				b.Fatal(err)
			}
			files := map[string]string{}
			for i := range students {
				files[fmt.Sprint(i, ackFile)] = distinct([][]byte{ack().Solution(), ack().Starter()}[i%2], i)
			}
			measure(b, writeClass(b, files), onlyAck(), (students+1)/2)
			b.ReportMetric(b.Elapsed().Seconds()/float64(students), "s/submission")
		})
	}
}

// BenchmarkFullSubmission grades every solution. Gradescope's defaults allow 300 CPU-seconds and 768 MB.
func BenchmarkFullSubmission(b *testing.B) {
	if *coldGo {
		b.Setenv("GOCACHE", b.TempDir())
	}
	a, files := assignment.Usual(), map[string]string{}
	a.Exercises = a.Exercises[:min(*courseSize, len(a.Exercises))]
	for _, e := range exercises.All() {
		files["student/"+e.Dir()+"/handler.go"] = distinct(e.Solution(), 0)
	}
	measure(b, writeClass(b, files), a, 1)
}

// measure grades once with an empty hookdojo cache, and reports on this process and all below it.
func measure(b *testing.B, entries []submission.Entry, a assignment.Assignment, wantPassing int) {
	if b.N > 1 {
		b.Fatal("run this with -benchtime 1x, since Go's build cache would serve a second round")
	}
	b.Setenv("HOOKDOJO_CACHE", b.TempDir())
	stop, peak := make(chan bool), make(chan int)
	go func() {
		most := 0
		for tick := time.Tick(50 * time.Millisecond); ; {
			select {
			case <-tick:
				most = max(most, residentBelow(strconv.Itoa(os.Getpid())))
			case <-stop:
				peak <- most
				return
			}
		}
	}()
	before := cpuWithChildren()
	b.ResetTimer()
	class, err := Grade(b.Context(), entries, a, Options{})
	b.StopTimer()
	close(stop)
	cpu := (cpuWithChildren() - before).Seconds()
	b.ReportMetric(float64(<-peak)/1e6, "peak-MB")
	b.ReportMetric(cpu, "cpu-s")
	b.ReportMetric(cpu/b.Elapsed().Seconds(), "cores")
	for _, row := range class.Submissions {
		if row.Report.Passed() {
			wantPassing--
		}
	}
	if err != nil || wantPassing != 0 {
		b.Fatalf("%d too few passed; error: %v", wantPassing, err)
	}
}

func cpuWithChildren() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage)
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}

// residentBelow sums the resident bytes of a process and its descendants. Shared pages count once for each.
func residentBelow(pid string) int {
	var size, pages int
	statm, _ := os.ReadFile("/proc/" + pid + "/statm")
	_, _ = fmt.Sscan(string(statm), &size, &pages)
	total := pages * os.Getpagesize()
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			total += residentBelow(child)
		}
	}
	return total
}
