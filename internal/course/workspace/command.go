package workspace

import (
	"slices"
	"strings"

	"hookdojo/checker"
)

// Quote makes a path fit to paste into a shell.
func Quote(path string) string {
	switch {
	case !strings.ContainsAny(path, " \t'\"$`&;|<>()*?[]{}#!"):
		return path
	case !strings.ContainsAny(path, "\"$`!"):
		return `"` + path + `"` // the one form that Windows shells read too
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

const dirFlag = " --dir "

// DirFlag is what a command that is offered needs at its end, to work on the workspace in dir. It is empty if dir is.
func DirFlag(dir string) string {
	if dir == "" {
		return ""
	}
	return dirFlag + Quote(dir)
}

// RerunIn makes each failure's command work on the workspace in dir, and on no other. A report that is stored names no folder.
func RerunIn(dir string, result checker.Result) checker.Result {
	result.Checks = slices.Clone(result.Checks)
	for i, outcome := range result.Checks {
		if outcome.Failure != nil {
			failure := *outcome.Failure
			command, _, _ := strings.Cut(failure.Reproduce, dirFlag)
			failure.Reproduce = command + DirFlag(dir)
			result.Checks[i].Failure = &failure
		}
	}
	return result
}
