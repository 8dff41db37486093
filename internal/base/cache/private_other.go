//go:build !unix

package cache

import "io/fs"

// private trusts the temporary folder, since Windows gives each user their own.
func private(fs.FileInfo) bool { return true }
