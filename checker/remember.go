package checker

import (
	"context"
	"fmt"

	"hookdojo/internal/base/cache"
	"hookdojo/internal/engine/sandbox"
)

// remembered grades source, unless the cache has the verdict on the same work.
func (s Suite) remembered(ctx context.Context, source *sandbox.Source, opts Options) (Result, error) {
	goVersion, err := source.FindGo(ctx)
	if err != nil {
		return Result{}, err
	}
	runs := max(opts.Runs, 1)
	key := fmt.Sprintf("%s %q %q %+v %q %t %d %d %x", goVersion, s.Name, s.Edition, s.Outcomes(), opts.Only, opts.Unshrunk, opts.Seed, runs, source.Digest())
	result, hit, err := cache.Verdict(ctx, opts.CacheDir, key, func() (Result, bool, error) { return s.buildAndRun(ctx, source, opts) })
	if hit && opts.Progress != nil {
		checks := only(result.Checks, func(o Outcome) bool { return o.Status != Warning })
		for i, outcome := range checks {
			opts.Progress(Progress{Done: runs * (i + 1), Total: runs * len(checks), Outcome: outcome})
		}
	}
	return result, err
}
