package given

import (
	"crypto/hmac"
	"strings"
)

// SplitHeader returns the t and every v1 of a signature header.
func SplitHeader(header string) (stamp string, signatures []string) {
	for part := range strings.SplitSeq(header, ",") {
		if value, ok := strings.CutPrefix(part, "t="); ok {
			stamp = value
		} else if value, ok := strings.CutPrefix(part, "v1="); ok {
			signatures = append(signatures, value)
		}
	}
	return stamp, signatures
}

// AnyMatches compares each signature with the right one, in constant time.
func AnyMatches(signatures []string, want string) bool {
	for _, signature := range signatures {
		if hmac.Equal([]byte(signature), []byte(want)) {
			return true
		}
	}
	return false
}
