package submission

import (
	"archive/zip"
	"bytes"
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

const maxPathBytes = 1024

// zipLimits are what is left for a submission's zips, or a class's. They are read in place, and never unpacked.
type zipLimits struct {
	entries  int
	listing  int64 // bytes of a zip's own table of contents
	unpacked uint64
	inMemory int64 // for zips inside zips, which cannot be read in place
}

func studentLimits() zipLimits {
	return zipLimits{entries: maxEntries, listing: 8 << 20, unpacked: 512 << 20, inMemory: 128 << 20}
}

func classLimits() zipLimits {
	return zipLimits{entries: 300_000, listing: 64 << 20, unpacked: 64 << 30, inMemory: 256 << 20}
}

func (l *zipLimits) openZip(outer fs.FS, name string) (fs.FS, io.Closer, error) {
	file, err := openOrdinary(outer, name)
	if err != nil {
		return nil, nil, unreadable(some([]string{name}), err)
	}
	files, err := l.readFile(file, name)
	if err != nil {
		file.Close()
	}
	return files, file, err
}

func (l *zipLimits) readFile(file fs.File, name string) (fs.FS, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, unreadable(some([]string{name}), err)
	}
	if data, ok := file.(io.ReaderAt); ok {
		return l.readZip(data, info.Size(), name)
	}
	if info.Size() > l.inMemory || info.Size() < 0 {
		return nil, refuse("%s is too large to be read inside another zip, where %d MiB is left. Unpack the outer one.", some([]string{name}), l.inMemory>>20)
	}
	l.inMemory -= info.Size()
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, notAZip(name)
	}
	return l.readZip(bytes.NewReader(data), info.Size(), name)
}

func notAZip(name string) error {
	return refuse("%s is not a zip, or is damaged or cut short. Hand in the workspace as a folder or a zip.", some([]string{name}))
}

func (l *zipLimits) readZip(data io.ReaderAt, size int64, name string) (fs.FS, error) {
	metered := &meteredReader{data, l.listing}
	archive, err := zip.NewReader(metered, size)
	switch {
	case metered.left < 0, archive != nil && len(archive.File) > l.entries:
		return nil, tooManyFiles(l.entries)
	case err != nil && !errors.Is(err, zip.ErrInsecurePath): // paths are judged below
		return nil, notAZip(name)
	}
	metered.left = math.MaxInt64

	// Some tools list the top folder itself, which the reader would take for a folder inside it.
	archive.File = slices.DeleteFunc(archive.File, func(f *zip.File) bool { return path.Clean("./"+portableName(f.Name)) == "." })
	var unpacked uint64
	seen := map[string]bool{}
	for _, file := range archive.File {
		file.Name = portableName(file.Name)
		clean := path.Clean(file.Name)
		// The reader fails on a file that unpacks to more than it declares.
		unpacked += min(file.UncompressedSize64, l.unpacked+1)
		const encrypted = 1
		switch {
		case len(file.Name) > maxPathBytes:
			return nil, refuse("The zip has a path of more than %d bytes. Make it again from the workspace alone.", maxPathBytes)
		case !fs.ValidPath(clean), len(clean) > 2 && clean[1:3] == ":/":
			return nil, refuse("The zip has a path that leads outside it, %s. Make it again from the workspace alone.", some([]string{clean}))
		case unpacked > l.unpacked:
			return nil, refuse("The zip unpacks to more than %d MiB. Make it again from the workspace alone.", l.unpacked>>20)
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
