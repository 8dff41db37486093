// Package submission finds students' work: the submissions in a class folder,
// and each exercise's code in a submission. It writes nothing, and reads
// nothing that a link or a zip's path points to outside a submission.
package submission

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"hookdojo/exercises"
	"hookdojo/internal/base/files"
)

// An Entry is one submission: a folder, a zip or a Go file.
type Entry struct {
	Name string
	Path string // absolute
	// Link marks a symbolic link inside a class folder. It is not followed, since it could lead to another's work.
	Link bool
}

// A Reading says what a folder is taken for.
type Reading int

// The readings.
const (
	Guess Reading = iota // a class if it is no submission itself but holds several
	AsClass
	AsSubmission
)

// A Roster is what a command's arguments come to.
type Roster struct {
	Entries []Entry  // in order of name, and no two with the same
	Alone   bool     // the only argument was one submission
	Skipped []string // files in a class folder that are no submission
}

// List finds the submissions that paths name.
func List(paths []string, reading Reading) (Roster, error) {
	var roster Roster
	for _, typed := range paths {
		info, err := os.Stat(typed)
		if err != nil {
			return roster, fmt.Errorf("cannot read %s: %w. Name a submission's folder or zip, or a folder of them", typed, files.Cause(err))
		}
		whole, err := filepath.Abs(typed)
		switch {
		case err != nil:
		case !info.IsDir() && reading == AsClass:
			err = fmt.Errorf("%s is not a folder. Unpack it, and name the folder that holds the submissions", typed)
		case info.IsDir() && (reading == AsClass || reading == Guess && isClass(whole)):
			err = roster.addClass(whole)
		default:
			roster.Entries = append(roster.Entries, Entry{Path: whole})
			roster.Alone = len(paths) == 1
		}
		if err != nil {
			return roster, err
		}
	}
	slices.SortFunc(roster.Entries, func(a, b Entry) int { return strings.Compare(a.Path, b.Path) })
	roster.Entries = slices.Compact(roster.Entries)
	giveNames(roster.Entries)
	slices.SortFunc(roster.Entries, func(a, b Entry) int { return CompareNames(a.Name, b.Name) })
	return roster, nil
}

// CompareNames is the order of a class's rows.
func CompareNames(a, b string) int {
	return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
}

func (r *Roster) addClass(dir string) error {
	children, err := os.ReadDir(dir)
	if err != nil {
		return fmt.Errorf("cannot read the class: %w", err)
	}
	before := len(r.Entries)
	for _, child := range children {
		switch name, link := child.Name(), child.Type()&fs.ModeSymlink != 0; {
		case isClutter(name):
		case child.IsDir(), link, isWork(name):
			r.Entries = append(r.Entries, Entry{Path: filepath.Join(dir, name), Link: link})
		default:
			r.Skipped = append(r.Skipped, name)
		}
	}
	if len(r.Entries) == before {
		return fmt.Errorf("%s holds no submission. Put one folder or zip for each student in it", dir)
	}
	return nil
}

func isClass(dir string) bool {
	children, _ := os.ReadDir(dir)
	works := 0
	for _, child := range children {
		name := strings.ToLower(child.Name())
		inside := filepath.Join(dir, child.Name())
		_, isExercise := exercises.Find(strings.TrimSuffix(name, ".go"))
		switch {
		case name == "go.mod", name == "exercises", name == "handler.go":
			return false
		case isExercise && (!child.IsDir() || holds(inside, 0, isGo)):
			return false
		case isClutter(name):
		case works < 2 && (isWork(name) || child.IsDir() && holds(inside, maxDepth, isWork)):
			works++
		}
	}
	return works >= 2
}

// holds reports whether a wanted file is in dir, or at most depth folders below it.
func holds(dir string, depth int, wanted func(name string) bool) bool {
	children, _ := os.ReadDir(dir)
	return slices.ContainsFunc(children, func(child fs.DirEntry) bool {
		if child.IsDir() {
			return depth > 0 && !isClutter(child.Name()) && holds(filepath.Join(dir, child.Name()), depth-1, wanted)
		}
		return wanted(child.Name())
	})
}

// giveNames calls each entry by its file name, with as much more of its path as tells it from the others.
func giveNames(entries []Entry) {
	detail := make([]int, len(entries))
	for clash := true; clash; {
		uses := map[string]int{}
		for i := range entries {
			entries[i].Name = nameOf(entries[i].Path, detail[i], i)
			uses[entries[i].Name]++
		}
		clash = false
		for i, entry := range entries {
			if uses[entry.Name] > 1 {
				detail[i]++
				clash = true
			}
		}
	}
}

func nameOf(file string, detail, index int) string {
	// macOS stores accents apart from their letters, and a gradebook would not match them.
	parts := strings.Split(norm.NFC.String(strings.ToValidUTF8(filepath.ToSlash(file), "\ufffd")), "/")
	base := parts[len(parts)-1]
	switch {
	case detail == 0 && isWork(base):
		return strings.TrimSuffix(base, path.Ext(base))
	case detail > len(parts):
		return fmt.Sprintf("%s (%d)", base, index+1)
	}
	return strings.Join(parts[len(parts)-max(detail, 1):], "/")
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

// isClutter is true of what tools leave beside the work.
func isClutter(name string) bool {
	return name[0] == '.' || strings.EqualFold(name, "__MACOSX")
}

// isGo is true of the files that a build would use.
func isGo(name string) bool {
	return extension(name) == ".go" && name[0] != '.' && name[0] != '_' && !strings.HasSuffix(strings.ToLower(name), "_test.go")
}

func isArchive(name string) bool {
	return !strings.HasPrefix(name, ".") && slices.Contains([]string{".zip", ".7z", ".rar", ".tar", ".tgz", ".gz", ".bz2", ".xz"}, extension(name))
}

func isWork(name string) bool { return isGo(name) || isArchive(name) }
