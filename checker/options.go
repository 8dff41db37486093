package checker

// Options adjusts one grading run.
type Options struct {
	// Seed decides every secret, id, amount and latency.
	Seed uint64
	// Runs is how many seeds to try, counting up from Seed. Zero means one.
	Runs int
	// Only, if not empty, names the one check to run.
	Only string
	// Modules, if set, are the only third-party modules that the code may import. Otherwise its go.mod decides.
	Modules *Modules
	// CacheDir, if set, is a folder in which verdicts are remembered, so that the same work is graded once.
	CacheDir string
	// Progress, if set, is called after each check of each run, one call at a time.
	Progress func(Progress)
	// OnLibrary, if set, is called whenever the build starts on a library that Go has yet to compile, with their number so far.
	OnLibrary func(compiled int)
	// First names checks to start early, such as those that failed last time. It changes no verdict.
	First []string
	// Unshrunk reports each failure as it was found. That is quicker, harder to read, and changes no check's status.
	Unshrunk bool
}

// Modules are third-party modules that are in Go's module cache.
type Modules struct {
	Versions []string // each a path@version
	Sums     string   // a go.sum for them
}

// Progress tells how far a grading run has come.
type Progress struct {
	Done, Total int     // checks, over all runs
	Outcome     Outcome // of the check that has just finished
}
