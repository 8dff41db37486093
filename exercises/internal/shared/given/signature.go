package given

import (
	"crypto/hmac"
	"errors"
	"strings"
)

// CheckSignature returns an error unless header proves that the provider has just sent body.
func CheckSignature(secret, header string, body []byte) error {
	// The header is a list, not a map: during a rotation it has a v1 for each secret.
	var stamp string
	var signatures []string
	for part := range strings.SplitSeq(header, ",") {
		switch name, value, _ := strings.Cut(part, "="); name {
		case "t":
			stamp = value
		case "v1": // and only v1, so that a forger cannot choose a weaker scheme
			signatures = append(signatures, value)
		}
	}
	if !InWindow(stamp) {
		return errors.New("the timestamp is missing or outside the window")
	}
	// Comparing text means that a malformed value is just one more that does not match.
	want := SignBody(secret, stamp, body)
	for _, signature := range signatures {
		if hmac.Equal([]byte(signature), []byte(want)) {
			return nil
		}
	}
	return errors.New("no signature matches")
}
