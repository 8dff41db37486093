package given

import (
	"encoding/json"
	"io"
	"log"
	"net/http"
)

// An APICall handles one call. It returns a status and a value to send as JSON,
// or an error, which becomes a 500.
type APICall func(r *http.Request) (status int, answer any, err error)

func (call APICall) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, 256<<10)
	status, answer, err := call(r)
	if err != nil {
		log.Printf("%s %s: %v", r.Method, r.URL.Path, err)
		status, answer = http.StatusInternalServerError, "try again later"
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(answer) // the caller has gone, if it fails
}

// ReadJSON reports whether the whole of a request's body is JSON that fits into.
func ReadJSON(r *http.Request, into any) bool {
	body, err := io.ReadAll(r.Body)
	return err == nil && json.Unmarshal(body, into) == nil
}
