package given

import (
	"strconv"
	"time"
)

// InWindow reports whether stamp, in Unix seconds, is within five minutes of now.
func InWindow(stamp string) bool {
	seconds, err := strconv.ParseInt(stamp, 10, 64)
	return err == nil && time.Since(time.Unix(seconds, 0)).Abs() <= 5*time.Minute
}
