package cache

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"hookdojo/internal/base/files"

	"github.com/gofrs/flock"
)

// Verdicts are spread over buckets, so that making room looks at few files.
const (
	verdictsFolder = "verdicts-v1"
	buckets        = 64
	maxBucketBytes = 4 << 20
	blockBytes     = 4 << 10 // the least that a file takes on a disk
)

// lockPatience bounds the wait for another process's verdict, since that process may be suspended.
const lockPatience = 2 * time.Minute

// Verdict returns what grade gave when this same binary last met key, or else
// calls it, and keeps its verdict in dir if it says so. An empty dir keeps nothing.
// Processes that meet one key at the same time wait for the first.
func Verdict[V any](ctx context.Context, dir, key string, grade func() (verdict V, keep bool, err error)) (verdict V, hit bool, err error) {
	path := verdictPath(dir, key)
	if path == "" || os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		verdict, _, err = grade()
		return verdict, false, err
	}
	defer lock(ctx, path+".lock")()
	if verdict, hit = load[V](path); hit {
		return verdict, true, nil
	}
	verdict, keep, err := grade()
	if keep && err == nil && ctx.Err() == nil {
		save(path, verdict)
	}
	return verdict, false, err
}

func verdictPath(dir, key string) string {
	if dir == "" || binaryID() == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(binaryID() + "\n" + key))
	return filepath.Join(dir, verdictsFolder, fmt.Sprintf("%02d", sum[0]%buckets), fmt.Sprintf("%x", sum))
}

// lock only saves time, so the work goes ahead if it cannot be had.
func lock(ctx context.Context, path string) (unlock func()) {
	ctx, cancel := context.WithTimeout(ctx, lockPatience)
	defer cancel()
	file := flock.New(path)
	if held, _ := file.TryLockContext(ctx, 25*time.Millisecond); !held {
		return func() {}
	}
	return func() {
		_ = file.Close()
		_ = os.Remove(path)
	}
}

// Gob keeps bytes that are not UTF-8, which JSON would change, and gzip's checksum finds damage.
func load[V any](path string) (verdict V, ok bool) {
	packed, _ := os.ReadFile(path)
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return verdict, false
	}
	data, err := io.ReadAll(unpacker)
	if err != nil || gob.NewDecoder(bytes.NewReader(data)).Decode(&verdict) != nil {
		return verdict, false
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // so that it is evicted last
	return verdict, true
}

func save[V any](path string, verdict V) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if gob.NewEncoder(packer).Encode(verdict) == nil && packer.Close() == nil && files.Replace(path, packed.Bytes(), 0o600) == nil {
		evict(filepath.Dir(path))
	}
}

// evict removes the files that were used longest ago, until the bucket is within its size.
func evict(bucket string) {
	entries, _ := os.ReadDir(bucket)
	var kept []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			kept = append(kept, info)
		}
	}
	slices.SortFunc(kept, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var size int64
	for _, file := range kept {
		size += max(file.Size(), blockBytes)
		if size > maxBucketBytes {
			_ = os.Remove(filepath.Join(bucket, file.Name()))
		}
	}
}
