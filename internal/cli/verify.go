package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/internal/base/textfile"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/report"
	"hookdojo/internal/tools/capture"
	"hookdojo/internal/tools/diagnose"
)

// A verification is one use of the verify command.
type verification struct {
	*app
	credentials
	headers  []string
	url, now string
}

func (a *app) verifyCommand() *cobra.Command {
	v := &verification{app: a}
	cmd := &cobra.Command{
		Use:   "verify --scheme NAME [--header 'Name: value']... FILE|-",
		Short: "Check a signature, and find out why it fails",
		Long: "Check a signature, and find out why it fails.\n\n" +
			"With --header, FILE is the body. Without, it is a whole HTTP request, as listen --save writes.\n" +
			"Exit status: 0 valid, 1 not valid, 2 wrong usage.",
		Example: "  hookdojo verify --scheme stripe requests/1.http\n  hookdojo verify --scheme github --header 'X-Hub-Signature-256: sha256=...' body.json",
		Args:    oneFile,
		RunE:    func(cmd *cobra.Command, args []string) error { return v.run(cmd.Context(), args[0]) },
	}
	cmd.Flags().StringArrayVarP(&v.headers, "header", "H", nil, "a `HEADER` as 'Name: value', or @FILE with one a line")
	cmd.Flags().StringVar(&v.url, "url", "", "the endpoint's public `URL`, which hubspot and twilio sign")
	cmd.Flags().StringVar(&v.now, "now", "", "judge the timestamp as at this Unix time, in `SECONDS`")
	v.addFlags(cmd)
	return cmd
}

func (v *verification) run(ctx context.Context, path string) error {
	if err := v.forVerifying(); err != nil {
		return err
	}
	now, err := v.moment()
	if err != nil {
		return err
	}
	request, err := v.request(ctx, path)
	if err != nil {
		return err
	}
	m := scheme.Message{Method: request.Method, URL: cmp.Or(v.url, request.URL()), Body: request.Body}
	if v.scheme.SignsURL && m.URL == "" {
		return errNeedsURL(v.scheme)
	}
	if v.url != "" {
		if err := checkPublicURL(v.url); err != nil {
			return err
		}
		m.URL = publicURL(v.scheme, v.url, m)
	}
	result := diagnose.Verify(v.scheme, v.secret, m, request.Header, now)
	if errors.Is(result.Err, scheme.ErrSecret) && result.Causes == nil {
		return v.advise(result.Err)
	}
	if _, err := fmt.Fprint(v.stdout, v.explain(v.stdout, m, result)); err != nil || result.Err == nil {
		return err
	}
	return errFailed
}

// publicURL returns what a provider signs for an endpoint that is registered at address.
func publicURL(s scheme.Scheme, address string, m scheme.Message) string {
	if m.URL = address; json.Valid(m.Body) {
		return s.SignedURL(m)
	}
	return address
}

func (v *verification) moment() (time.Time, error) {
	if v.now == "" {
		return time.Now(), nil
	}
	seconds, err := strconv.ParseInt(v.now, 10, 64)
	if err != nil || seconds < 0 || seconds >= millisecondsFrom {
		return time.Time{}, errors.New("--now must be a Unix time in seconds, not milliseconds, such as 1700000000")
	}
	return time.Unix(seconds, 0), nil
}

func (v *verification) request(ctx context.Context, path string) (request capture.Request, err error) {
	if path == "-" && slices.Contains(v.headers, "@-") {
		return request, errors.New("standard input can hold the headers or the body, not both")
	}
	if len(v.headers) > 0 {
		request = capture.Request{Method: http.MethodPost}
		if request.Header, err = v.readHeaders(ctx, v.headers); err == nil {
			request.Body, err = v.readBytes(ctx, path, maxToolBody)
		}
		return request, err
	}
	data, err := v.readBytes(ctx, path, maxToolBody+capture.MaxHead)
	if err != nil {
		return request, err
	}
	if request, err = v.parseRequest(path, data); errors.Is(err, capture.ErrNotRequest) {
		err = fmt.Errorf("%w. If it is a body, give the signature with --header 'Name: value'", err)
	}
	return request, err
}

func (a *app) parseRequest(path string, data []byte) (capture.Request, error) {
	request, note, err := capture.Parse(data)
	if err != nil {
		return request, fmt.Errorf("cannot read %s as a request: %w", path, err)
	}
	if note != "" {
		a.note(note)
	}
	return request, nil
}

// readHeaders reads --header flags. Each may hold several lines, as "$(hookdojo sign ...)" does.
func (a *app) readHeaders(ctx context.Context, flags []string) (http.Header, error) {
	header := http.Header{}
	for i, text := range flags {
		if path, isFile := strings.CutPrefix(text, "@"); isFile {
			data, err := a.readBytes(ctx, path, capture.MaxHead)
			if err != nil {
				return nil, err
			}
			if data, err = textfile.Decode(data); err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			text = string(data)
		}
		for line := range strings.Lines(text) {
			if strings.TrimSpace(line) == "" {
				continue
			}
			if err := capture.AddHeader(header, line); err != nil {
				return nil, fmt.Errorf("--header number %d: %w", i+1, err)
			}
		}
	}
	return header, nil
}

// explain words a verdict as a headline and indented paragraphs.
func (c *credentials) explain(out stream, m scheme.Message, result diagnose.Result) string {
	headline, details := verdictWords(c.scheme, m, result)
	styles := out.text().Styles
	text := styles.Bad.Render("✗")
	if result.Err == nil {
		text = styles.Good.Render("✓")
	}
	text += " " + headline + "\n"
	for _, detail := range details {
		for _, line := range report.Wrap(c.hide(detail), min(out.width(), 72)-2) {
			text += "  " + line + "\n"
		}
	}
	return text
}

func verdictWords(s scheme.Scheme, m scheme.Message, result diagnose.Result) (headline string, details []string) {
	switch {
	case result.Err == nil:
		headline = "is valid."
	case errors.Is(result.Err, scheme.ErrHeader):
		headline = "cannot be checked."
		details = append(details, capitalised(strings.TrimPrefix(result.Err.Error(), scheme.ErrHeader.Error()+": ")))
	case errors.Is(result.Err, scheme.ErrStale):
		headline = "is stale, but otherwise right."
	case errors.Is(result.Err, scheme.ErrFuture):
		headline = "is from the future, but otherwise right."
	case result.Causes == nil:
		headline, details = "does not match.", noneFits(m, result.Err)
	default:
		headline = "does not match."
	}
	for _, cause := range result.Causes {
		details = append(details, "Cause: "+cause.Found, cause.Advice)
	}
	if result.Causes != nil {
		details = append(details, "With that undone, the signature matches.")
	}
	if unit := result.WrongUnit; unit != nil && result.Err == nil {
		details = append(details, "Warning: "+unit.Found+" It passes only because the scheme accepts any time in the future.", unit.Advice)
	} else if unit != nil {
		details = append(details, "Cause: "+unit.Found, unit.Advice)
	}
	if result.Untimely != nil && result.Err != nil {
		details = append(details, capitalised(result.Untimely.Error()), "Check both clocks. For an old capture, give verify --now.")
	}
	if s.SignsURL && m.URL != "" {
		details = append(details, "URL: "+m.URL)
	}
	return "The " + s.Name + " signature " + headline, details
}

func noneFits(m scheme.Message, err error) (details []string) {
	if err.Error() != scheme.ErrMismatch.Error() { // it has more to say
		details = append(details, capitalised(err.Error()))
	}
	tried := "alone and in pairs"
	if len(m.Body) > diagnose.MaxThorough {
		tried = fmt.Sprintf("alone, as the body is over %d KiB", diagnose.MaxThorough>>10)
	}
	return append(details, "The usual causes were tried "+tried+": none fits.",
		"Most likely the secret is wrong, or the request was altered or forged. Is it this endpoint's secret, in this mode?")
}

func capitalised(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] + "." }
