package given

import (
	"errors"
	"io"
	"net/http"
)

// ReadBody returns the bytes of a POST. If ok is false, it has answered the request.
func ReadBody(w http.ResponseWriter, r *http.Request) (body []byte, ok bool) {
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		http.Error(w, "only POST", http.StatusMethodNotAllowed)
		return nil, false
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 256<<10))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		http.Error(w, "the body is too large", http.StatusRequestEntityTooLarge)
	} else if err != nil {
		http.Error(w, "the body cannot be read", http.StatusBadRequest)
	}
	return body, err == nil
}
