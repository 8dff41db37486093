package submission

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Limits on a zip, which is read in place and never unpacked.
const (
	maxUnpackedBytes = 512 << 20
	maxListingBytes  = 8 << 20 // of the zip's own table of contents
	maxPathBytes     = 1024
)

// enterZip makes the contents of one of the submission's files its only files.
func (s *Submission) enterZip(name string) error {
	file, err := openOrdinary(s.files, name)
	if err != nil {
		return unreadable(some([]string{name}), err)
	}
	s.closers = append(s.closers, file)
	info, err := file.Stat()
	if err != nil {
		return unreadable(some([]string{name}), err)
	}
	data, ok := file.(io.ReaderAt)
	if !ok {
		return refuse("The zip holds no Go file, only another archive, %s. Hand in the workspace as one zip.", some([]string{name}))
	}
	if s.files, err = readZip(data, info.Size(), name); err != nil {
		return err
	}
	return s.scan()
}

func readZip(data io.ReaderAt, size int64, name string) (fs.FS, error) {
	metered := &meteredReader{data, maxListingBytes}
	archive, err := zip.NewReader(metered, size)
	switch {
	case metered.left < 0, archive != nil && len(archive.File) > maxEntries:
		return nil, tooManyFiles()
	case err != nil && !errors.Is(err, zip.ErrInsecurePath): // paths are judged below
		return nil, refuse("%s is not a zip, or is damaged or cut short. Hand in the workspace as a folder or a zip.", some([]string{name}))
	}
	metered.left = math.MaxInt64

	// Some tools list the top folder itself, which the reader would take for a folder inside it.
	archive.File = slices.DeleteFunc(archive.File, func(f *zip.File) bool { return strings.Trim(f.Name, `./\`) == "" && !strings.Contains(f.Name, "..") })
	var unpacked uint64
	seen := map[string]bool{}
	for _, file := range archive.File {
		file.Name = portableName(file.Name)
		clean := path.Clean(file.Name)
		// The reader fails on a file that unpacks to more than it declares.
		unpacked += min(file.UncompressedSize64, maxUnpackedBytes+1)
		const encrypted = 1
		switch {
		case len(file.Name) > maxPathBytes:
			return nil, refuse("The zip has a path of more than %d bytes. Make it again from the workspace alone.", maxPathBytes)
		case !fs.ValidPath(clean), len(clean) > 2 && clean[1:3] == ":/":
			return nil, refuse("The zip has a path that leads outside it, %s. Make it again from the workspace alone.", some([]string{clean}))
		case unpacked > maxUnpackedBytes:
			return nil, refuse("The zip unpacks to more than %d MiB. Make it again from the workspace alone.", maxUnpackedBytes>>20)
		case file.Flags&encrypted != 0:
			return nil, refuse("The zip has a password. Make it again without one.")
		case seen[clean]:
			return nil, refuse("The zip holds %s twice. Make it again from the workspace alone.", some([]string{clean}))
		}
		seen[clean] = true
	}
	return archive, nil
}

// portableName undoes what Windows tools write: backslashes, and the zip format's old code page.
func portableName(name string) string {
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a meaning in it
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// A meteredReader fails once too much has been read.
type meteredReader struct {
	io.ReaderAt
	left int64
}

func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	m.left -= int64(len(p))
	if m.left < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return m.ReaderAt.ReadAt(p, offset)
}
