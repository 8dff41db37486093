package cache

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"regexp"
	"sync"
)

// binaryID changes whenever the running program does. It is empty if that cannot be read.
var binaryID = sync.OnceValue(func() string {
	// Unlike the program's path, this still leads to the running code after an upgrade.
	if id := identify("/proc/self/exe"); id != "" {
		return id
	}
	path, _ := os.Executable()
	return identify(path)
})

// identify prefers the hash of its contents that the go command puts at the
// start of a binary, since hashing all of it would take longer than a cache hit.
func identify(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 32<<10))
	if id := regexp.MustCompile(`(?:Go\x00\x00|Go build ID: ")(?:[\w-]{20}/){3}[\w-]{20}`).Find(start); id != nil {
		return string(id)
	}
	hash := sha256.New()
	hash.Write(start)
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}
