package submission

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"hookdojo/exercises"
	"hookdojo/internal/base/files"
)

// Limits on the search for code.
const (
	maxDepth   = 8
	maxEntries = 20_000
)

// A Submission is one student's files, open for reading.
type Submission struct {
	files    fs.FS
	goFiles  []string
	archives []string
	closers  []io.Closer
	denied   error // from the first folder or file that the system kept from us

	exercises []string // the name of every one in the course
}

// Open reads the list of a submission's files. An error other than [ErrDenied]
// is a message for the student, and holds no path of this machine.
func Open(entry Entry) (*Submission, error) {
	s := &Submission{}
	for _, e := range exercises.All() {
		s.exercises = append(s.exercises, e.Name)
	}
	err := s.open(entry)
	// A course site often puts each student's zip in a folder of its own.
	if err == nil && len(s.goFiles) == 0 && len(s.archives) == 1 {
		err = s.enterZip(s.archives[0])
	}
	switch {
	case err != nil:
	case len(s.goFiles) > 0:
		return s, nil
	case len(s.archives) > 0:
		err = refuse("The submission holds no Go file, only archives (%s). Unpack them: a submission is one folder or one zip.", some(s.archives))
	default:
		err = refuse("The submission holds no Go file within %d folders of its top. Hand in the workspace, with exercises/NAME/handler.go in it.", maxDepth)
	}
	s.Close()
	return nil, err
}

// Close releases the submission's files.
func (s *Submission) Close() {
	for _, closer := range s.closers {
		closer.Close()
	}
}

func (s *Submission) open(entry Entry) error {
	if entry.Link {
		return refuse("The submission is a symbolic link, which is not followed inside a class folder. Put the files there, or name the link as an argument.")
	}
	real, err := filepath.EvalSymlinks(entry.Path)
	if err != nil {
		return unreadable("The submission", err)
	}
	dir := real
	name := filepath.Base(real)
	info, err := os.Stat(real)
	if err != nil {
		return unreadable("The submission", err)
	} else if !info.IsDir() {
		dir = filepath.Dir(real)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return unreadable("The submission", err)
	}
	s.files = root.FS()
	s.closers = append(s.closers, root)
	switch {
	case info.IsDir():
		return s.scan()
	case extension(name) == ".go":
		// The files beside it are other students'.
		s.files = loneFile{s.files, name}
		s.goFiles = []string{name}
		return nil
	}
	return s.enterZip(name)
}

func (s *Submission) scan() error {
	s.goFiles = nil
	s.archives = nil
	seen := 0
	var firstUnreadable error
	err := fs.WalkDir(s.files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch seen++; {
		case err != nil && firstUnreadable == nil:
			firstUnreadable = unreadable(fmt.Sprintf("The folder %q", name), err)
			s.noteDenied(firstUnreadable)
		case err != nil, name == ".":
		case seen > maxEntries:
			return tooManyFiles()
		case entry.IsDir():
			if isClutter(entry.Name()) || slices.Contains([]string{"vendor", "node_modules", "testdata"}, entry.Name()) || strings.Count(name, "/") >= maxDepth {
				return fs.SkipDir
			}
		case isGo(entry.Name()):
			s.goFiles = append(s.goFiles, name)
		case isArchive(entry.Name()):
			s.archives = append(s.archives, name)
		}
		return nil //nolint:nilerr // a folder that cannot be read matters only if no code is found
	})
	if err == nil && len(s.goFiles) == 0 {
		return firstUnreadable
	}
	return err
}

// openOrdinary looks first, since opening a named pipe would block for ever.
func openOrdinary(files fs.FS, name string) (fs.File, error) {
	if info, err := fs.Stat(files, name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() && !info.IsDir() {
		return nil, errors.New("it is not an ordinary file")
	}
	return files.Open(name)
}

// A refusal is a sentence for the student.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

// ErrDenied marks an error that is the grading machine's, and says nothing of the student's work.
var ErrDenied = errors.New("the system will not let the grader read a submission")

func unreadable(what string, err error) error {
	if files.IsMachineFault(err) {
		return fmt.Errorf("%w. %s: %w", ErrDenied, what, files.Cause(err))
	}
	return refuse("%s cannot be read: %v.", what, files.Cause(err))
}

func tooManyFiles() error {
	return refuse("The submission has more than %d files and folders. Hand in only the workspace.", maxEntries)
}

// some quotes the first few names.
func some(names []string) string {
	const shown = 3
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, fmt.Sprintf("%.200q", path.Clean(name)))
	}
	if len(names) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(quoted, ", ")
}

func (s *Submission) noteDenied(err error) {
	if s.denied == nil && errors.Is(err, ErrDenied) {
		s.denied = err
	}
}
