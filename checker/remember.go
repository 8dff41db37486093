package checker

import (
	"context"
	"fmt"

	"hookdojo/internal/base/cache"
	"hookdojo/internal/engine/sandbox"
)

// remembered grades source, unless the cache in ctx has the verdict on the same work.
func (s Suite) remembered(ctx context.Context, source *sandbox.Source, opts Options) (Result, error) {
	grade := func(ctx context.Context) (Result, error) { return s.buildAndRun(ctx, source, opts) }
	if !cache.KeepsVerdicts(ctx) {
		return grade(ctx)
	}
	goVersion, err := sandbox.CheckGo(ctx)
	if err != nil {
		return Result{}, err
	}
	settings := opts
	settings.Runs = max(opts.Runs, 1)
	settings.Progress = nil
	key := fmt.Sprintf("%s %q %+v %+v %x", goVersion, s.Name, s.Outcomes(), settings, source.Digest())
	result, hit, err := cache.Verdict(ctx, key, grade)
	if hit && opts.Progress != nil && result.Status != Error {
		for i, outcome := range result.Checks {
			opts.Progress(Progress{Done: settings.Runs * (i + 1), Total: settings.Runs * len(result.Checks), Outcome: outcome})
		}
	}
	return result, err
}
