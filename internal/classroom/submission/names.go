package submission

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// giveNames calls each entry what its export does, or else by its file name, with as much more as tells it from the others.
func giveNames(entries []Entry) {
	given := make([]string, len(entries))
	for i, entry := range entries {
		given[i] = entry.Name
	}
	detail := make([]int, len(entries))
	for clash := true; clash; {
		uses := map[string]int{}
		for i, entry := range entries {
			name := nameOf(entry.Place(), detail[i], i)
			if given[i] != "" {
				name = qualified(given[i], entry.ID, detail[i], i)
			}
			// macOS stores accents apart from their letters, and a gradebook would not match them.
			entries[i].Name = norm.NFC.String(strings.ToValidUTF8(name, "\ufffd"))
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

func qualified(name, id string, detail, index int) string {
	switch {
	case detail == 0:
		return name
	case detail == 1 && id != "":
		return fmt.Sprintf("%s (%s)", name, id)
	}
	return fmt.Sprintf("%s (%d)", name, index+1)
}

func nameOf(file string, detail, index int) string {
	parts := strings.Split(filepath.ToSlash(file), "/")
	base := parts[len(parts)-1]
	switch {
	case detail == 0 && isWork(base):
		return stem(base)
	case detail > len(parts):
		return fmt.Sprintf("%s (%d)", base, index+1)
	}
	return strings.Join(parts[len(parts)-max(detail, 1):], "/")
}

func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }

// CompareNames is the order of a class's rows.
func CompareNames(a, b string) int {
	return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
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
