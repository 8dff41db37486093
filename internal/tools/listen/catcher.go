package listen

import (
	"fmt"
	"net/http"
	"sync"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/tools/capture"
	"hookdojo/internal/tools/console"
	"hookdojo/internal/tools/diagnose"
)

// A Catcher shows each request that it is given.
type Catcher struct {
	Console console.Console
	Scheme  scheme.Scheme // if set, signatures are checked with Secret
	Secret  string
	URL     string // the endpoint's public address, if the requests do not show it
	Status  int    // if set, the answer to every request
	Folder  string // if set, where requests are saved

	turn sync.Mutex // one request is shown at a time
}

// Answer tells the caller no more than the status, as a real endpoint should.
func (c *Catcher) Answer(w http.ResponseWriter, _ *http.Request, request capture.Request) {
	arrived := time.Now()
	c.turn.Lock()
	defer c.turn.Unlock()

	text := fmt.Sprintf("\n%s  %s %s  %s\n", arrived.Format(time.TimeOnly), request.Method, c.Console.Inert(request.Target), words.Count(len(request.Body), "byte"))
	for _, line := range capture.Lines(request.Header) {
		text += "  " + c.Console.Inert(line) + "\n"
	}
	text += c.Console.Quoted(request.Body)
	status := http.StatusOK
	if c.Scheme.Name != "" {
		m := scheme.Message{Method: request.Method, URL: request.URL(), Body: request.Body}
		if c.URL != "" {
			m.URL = diagnose.PublicURL(c.Scheme, c.URL, m)
		}
		result := diagnose.Verify(c.Scheme, c.Secret, m, request.Header, arrived)
		text += result.Explain(c.Console, c.Scheme, m)
		if result.Err != nil {
			status = http.StatusBadRequest
		}
	}
	if c.Status != 0 {
		status = c.Status
	}
	if c.Folder != "" {
		if path, err := request.Save(c.Folder); err != nil {
			text = text + "It could not be saved: " + c.Console.Inert(err.Error()) + "\n"
			status = http.StatusInternalServerError
		} else {
			text += "Saved as " + c.Console.Inert(path) + "\n"
		}
	}
	fmt.Fprintf(c.Console.Out, "%sAnswered %d.\n", text, status)
	w.WriteHeader(status)
}
