package submission

import (
	"cmp"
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
)

// Limits on the search for code.
const (
	maxDepth    = 8
	maxEntries  = 20_000
	maxZips     = 50
	maxZipDepth = 3
)

// A Submission is one student's files, open for reading.
type Submission struct {
	sources []*source
	uploads []Part
	others  []string // the first few files that are no code
	closers []io.Closer
	limits  zipLimits
	seen    int   // files and folders
	trouble error // with the first archive or folder that could not be read; see [Submission.note]

	exercises []string // the name of every one in the course or the assignment
}

// A source is a folder, a zip, or the files that were uploaded one by one.
type source struct {
	files   fs.FS
	name    string // how a message calls it; "" for the submission itself
	depth   int    // in zips
	goFiles []string
	serials map[string]int64 // of uploads, by file; "" is for all the others
}

// Open reads the list of a submission's files. An error other than [ErrDenied]
// is a message for the student, and holds no path of this machine.
func (sh *Shelf) Open(entry Entry) (*Submission, error) {
	s := &Submission{limits: studentLimits(), exercises: append([]string{exercises.ChallengeName}, sh.Assigned...)}
	for _, e := range exercises.All() {
		s.exercises = append(s.exercises, e.Name)
	}
	err := s.open(sh, entry)
	switch {
	case err != nil:
	case slices.ContainsFunc(s.sources, func(src *source) bool { return len(src.goFiles) > 0 }):
		return s, nil
	case s.trouble != nil:
		err = s.trouble
	case len(s.others) > 0:
		err = refuse("The submission holds no Go file, only %s. Hand in the workspace, with exercises/NAME/handler.go in it.", some(s.others))
	default:
		err = refuse("The submission holds no Go file within %d folders of its top. Hand in the workspace, with exercises/NAME/handler.go in it.", maxDepth)
	}
	s.Close()
	return nil, err
}

// Close releases the submission's files.
func (s *Submission) Close() { closeAll(s.closers) }

func (s *Submission) open(sh *Shelf, entry Entry) error {
	switch {
	case entry.Instead != "":
		return refuse("Only %s was handed in, and no file. Grading needs the workspace as a zip.", entry.Instead)
	case entry.Link:
		return refusedLink()
	}
	real, err := filepath.EvalSymlinks(entry.Path)
	if err != nil {
		return unreadable("The submission", err)
	}
	info, err := os.Stat(real)
	switch {
	case err != nil:
		return unreadable("The submission", err)
	case len(entry.Parts) == 0 && info.IsDir():
		return s.addParts(folder{path: real}, []Part{{Path: "."}})
	case len(entry.Parts) == 0: // the files beside it are other students'
		name := filepath.Base(real)
		if extension(name) != ".go" && !isArchive(name) {
			return notAZip(name)
		}
		return s.addParts(folder{path: filepath.Dir(real)}, []Part{{Path: name, Name: name}})
	case info.IsDir():
		return s.addParts(folder{path: real}, entry.Parts)
	}
	files, err := sh.zipAt(entry.Path, entry.Zips)
	if err != nil {
		return err
	}
	return s.addParts(folder{files: files, dir: "."}, entry.Parts)
}

func refusedLink() error {
	return refuse("The submission is a symbolic link, which is not followed inside a class folder. Put the files there, or name the link as an argument.")
}

// addParts makes a source of each folder among parts, and one of all the files.
func (s *Submission) addParts(class folder, parts []Part) error {
	if class.onDisk() {
		class.files = os.DirFS(class.path)
	}
	s.uploads = parts
	loose := uploaded{class: class.files, paths: map[string]string{}}
	serials := map[string]int64{}
	for _, part := range parts {
		info, err := fs.Lstat(class.files, part.Path)
		switch {
		case err != nil:
			return unreadable("The submission", err)
		case info.Mode()&fs.ModeSymlink != 0:
			return refusedLink()
		case !info.IsDir():
			serials[loose.add(part)] = part.Serial
			continue
		}
		files, err := s.confinedTo(class, part.Path)
		if err != nil {
			return unreadable("The submission", err)
		}
		src := &source{files: files, serials: map[string]int64{"": part.Serial}}
		if len(parts) > 1 {
			src.name = part.Name
		}
		if err := s.scan(src); err != nil {
			return err
		}
	}
	return s.scan(&source{files: loose, serials: serials})
}

// confinedTo returns a folder out of which no link leads.
func (s *Submission) confinedTo(class folder, dir string) (fs.FS, error) {
	if !class.onDisk() {
		return fs.Sub(class.files, dir)
	}
	root, err := os.OpenRoot(filepath.Join(class.path, dir))
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, root)
	return root.FS(), nil
}

// scan adds a source, and then the zips in it.
func (s *Submission) scan(src *source) error {
	s.sources = append(s.sources, src)
	var archives []string
	err := fs.WalkDir(src.files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch s.seen++; {
		case s.seen > maxEntries: // first, so that every walk ends
			return tooManyFiles(maxEntries)
		case err != nil:
			s.note(unreadable(fmt.Sprintf("The folder %q", name), err))
		case name == ".":
		case entry.IsDir():
			if isClutter(entry.Name()) || slices.Contains([]string{"vendor", "node_modules", "testdata"}, entry.Name()) || strings.Count(name, "/") >= maxDepth {
				return fs.SkipDir
			}
		case isGo(entry.Name()):
			src.goFiles = append(src.goFiles, name)
		case isArchive(entry.Name()):
			archives = append(archives, name)
		case strings.HasSuffix(strings.ToLower(name), ".go.txt"):
			s.note(refuse("%s is not read, since its name does not end in .go.", some([]string{name})))
		case !isClutter(entry.Name()):
			s.others = append(s.others, entry.Name())
		}
		return nil
	})
	for _, name := range archives {
		if err == nil {
			s.note(s.enterZip(src, name))
		}
	}
	return err
}

func (s *Submission) enterZip(outer *source, name string) error {
	if outer.depth == maxZipDepth || len(s.sources) > maxZips {
		return refuse("%s is not read: a submission may hold %d zips, %d deep. Hand in the workspace as one zip.", some([]string{name}), maxZips, maxZipDepth)
	}
	files, closer, err := s.limits.openZip(outer.files, name)
	if err != nil {
		return err
	}
	s.closers = append(s.closers, closer)
	return s.scan(&source{files: files, name: path.Join(outer.name, name), depth: outer.depth + 1, serials: map[string]int64{"": outer.serialOf(name)}})
}

func (src *source) serialOf(file string) int64 { return cmp.Or(src.serials[file], src.serials[""]) }

// note keeps an error that does not stop the search for code. The machine's comes before the student's.
func (s *Submission) note(err error) {
	if s.trouble == nil || errors.Is(err, ErrDenied) && !errors.Is(s.trouble, ErrDenied) {
		s.trouble = err
	}
}

func tooManyFiles(limit int) error {
	return refuse("The submission has more than %d files and folders. Hand in only the workspace.", limit)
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
