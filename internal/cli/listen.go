package cli

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/report"
	"hookdojo/internal/tools/capture"
	"hookdojo/internal/tools/diagnose"
)

// maxShownBody is how much of a body is printed.
const maxShownBody = 4 << 10

// A listening is one use of the listen command.
type listening struct {
	*app
	credentials
	port, status int
	folder, url  string

	turn sync.Mutex // one request is shown at a time
}

func (a *app) listenCommand() *cobra.Command {
	l := &listening{app: a}
	cmd := &cobra.Command{
		Use:   "listen [--scheme NAME]",
		Short: "Show, verify and save the requests that arrive on a local port",
		Long: "Show, verify and save the requests that arrive on a local port, until Ctrl-C.\n\n" +
			"It answers 200, or 400 if --scheme is given and the signature fails.",
		Example: "  hookdojo listen --scheme stripe --save requests",
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("listen takes only flags, such as --port. See %s --help", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := l.prepare(); err != nil {
				return err
			}
			listener, err := listenOnLoopback(l.port)
			if err != nil {
				return err
			}
			fmt.Fprintf(l.stdout, "Listening on http://%s\n", listener.Addr())
			if l.schemeName == "" {
				fmt.Fprintln(l.stdout, "Signatures are not checked without --scheme.")
			}
			fmt.Fprintln(l.stdout, "Ctrl-C stops.")
			return l.receive(cmd.Context(), listener, l.answer)
		},
	}
	addPortFlag(cmd, &l.port)
	cmd.Flags().IntVar(&l.status, "status", 0, "answer every request with this `CODE`")
	cmd.Flags().StringVar(&l.folder, "save", "", "save each request in `FOLDER`, as 1.http, 2.http and so on")
	cmd.Flags().StringVar(&l.url, "url", "", "the endpoint's public `URL`, which hubspot and twilio sign")
	l.addFlags(cmd)
	return cmd
}

func (l *listening) prepare() error {
	if l.status != 0 && (l.status < 200 || l.status > 599) {
		return errors.New("--status must be from 200 to 599")
	}
	if l.url != "" {
		if err := checkPublicURL(l.url); err != nil {
			return err
		}
	}
	if l.schemeName != "" || l.secretFlag != "" || l.secretFile != "" {
		if err := l.forVerifying(); err != nil {
			return err
		}
		if err := l.scheme.Match(l.secret, scheme.Message{}); errors.Is(err, scheme.ErrSecret) {
			return l.advise(err)
		}
	}
	if l.folder != "" {
		if err := os.MkdirAll(l.folder, 0o700); err != nil {
			return fmt.Errorf("--save needs a folder to write in: %w", err)
		}
	}
	return nil
}

// answer tells the caller no more than the status, as a real endpoint should.
func (l *listening) answer(w http.ResponseWriter, _ *http.Request, request capture.Request) {
	arrived := time.Now()
	l.turn.Lock()
	defer l.turn.Unlock()

	text := fmt.Sprintf("\n%s  %s %s  %s\n", arrived.Format(time.TimeOnly), request.Method, l.inert(request.Target), words.Count(len(request.Body), "byte"))
	for _, line := range capture.Lines(request.Header) {
		text += "  " + l.inert(line) + "\n"
	}
	text += l.quoted(request.Body)
	status := http.StatusOK
	if l.schemeName != "" {
		m := scheme.Message{Method: request.Method, URL: request.URL(), Body: request.Body}
		if l.url != "" {
			m.URL = publicURL(l.scheme, l.url, m)
		}
		result := diagnose.Verify(l.scheme, l.secret, m, request.Header, arrived)
		if text += l.explain(l.stdout, m, result); result.Err != nil {
			status = http.StatusBadRequest
		}
	}
	if l.status != 0 {
		status = l.status
	}
	if l.folder != "" {
		if path, err := request.Save(l.folder); err != nil {
			text, status = text+"It could not be saved: "+l.inert(err.Error())+"\n", http.StatusInternalServerError
		} else {
			text += "Saved as " + l.inert(path) + "\n"
		}
	}
	fmt.Fprintf(l.stdout, "%sAnswered %d.\n", text, status)
	w.WriteHeader(status)
}

// inert makes one line of text from elsewhere safe to print.
func (c *credentials) inert(line string) string {
	return strings.ReplaceAll(report.Clean(c.hide(line)), "\n", " ")
}

// quoted shows the start of a body behind a bar, so that no line of it passes for the tool's own.
func (c *credentials) quoted(body []byte) string {
	text := c.hide(string(body[:min(len(body), 2*maxShownBody)]))
	var shown strings.Builder
	for line := range strings.Lines(report.Clean(text[:min(len(text), maxShownBody)])) {
		shown.WriteString("  │ " + strings.TrimSuffix(line, "\n") + "\n")
	}
	if len(text) > maxShownBody || len(body) > 2*maxShownBody {
		fmt.Fprintf(&shown, "  Only the first %d KiB are shown.\n", maxShownBody>>10)
	}
	return shown.String()
}
