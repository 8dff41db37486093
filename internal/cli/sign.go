package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/tools/capture"
	"hookdojo/internal/tools/outbound"
	"hookdojo/internal/tools/sample"
)

const (
	defaultPort = 8080
	// millisecondsFrom is in the year 5138 as seconds, and in 1973 as milliseconds.
	millisecondsFrom = 100_000_000_000
)

// A signer holds what sign and send have in common.
type signer struct {
	*app
	credentials
	timestamp, id, url string
}

func (s *signer) addSigningFlags(cmd *cobra.Command, urlUsage string) {
	cmd.Flags().StringVar(&s.timestamp, "timestamp", "", "sign at `TIME`: a Unix time, or an offset such as -10m (default: now)")
	cmd.Flags().StringVar(&s.id, "id", "", "the delivery's `ID` (default: a new one)")
	cmd.Flags().StringVar(&s.url, "url", "", urlUsage)
	s.addFlags(cmd)
}

func (a *app) signCommand() *cobra.Command {
	s := &signer{app: a}
	curl := false
	cmd := &cobra.Command{
		Use:     "sign --scheme NAME FILE|-",
		Short:   "Print the headers that a provider would send with a body",
		Example: "  hookdojo sign --scheme stripe event.json\n  hookdojo sign --scheme github --curl --url http://localhost:3000/hooks event.json | sh",
		Args:    oneFile,
		RunE:    func(cmd *cobra.Command, args []string) error { return s.print(cmd.Context(), args[0], curl) },
	}
	cmd.Flags().BoolVar(&curl, "curl", false, "print a curl command for a POSIX shell")
	s.addSigningFlags(cmd, "the endpoint's `URL`, which hubspot and twilio sign")
	return cmd
}

func (s *signer) print(ctx context.Context, path string, curl bool) error {
	if err := s.forSigning(s.note); err != nil {
		return err
	}
	if s.url == "" && s.scheme.SignsURL {
		return errNeedsURL(s.scheme)
	}
	address := cmp.Or(s.url, fmt.Sprintf("http://localhost:%d/webhooks", defaultPort))
	if curl {
		target, err := outbound.Check(outbound.Complete(address), true) // as curl will send it
		if err != nil {
			return err
		}
		address = target.String()
	}
	body, err := s.readBytes(ctx, path, capture.MaxBody)
	if err != nil {
		return err
	}
	signed, header, err := s.sign(sample.New(s.scheme, sample.Choice{}, time.Now()).WithBody(body), address)
	if err != nil {
		return err
	}
	if curl {
		_, err = fmt.Fprintln(s.stdout, curlCommand(signed, spelt(s.scheme, header), path, body))
		return err
	}
	if signed != address {
		s.note("Twilio signs a JSON body through its URL. Send it to " + signed)
	}
	for _, name := range []string{s.scheme.IDHeader, s.scheme.StampHeader, s.scheme.SignatureHeader} {
		if name != "" && (name != s.scheme.IDHeader || s.scheme.SignsID || s.id != "") {
			if _, err := fmt.Fprintf(s.stdout, "%s: %s\n", name, header.Get(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// sign applies the flags, and returns what [sample.Event.Sign] does.
func (s *signer) sign(event sample.Event, address string) (string, http.Header, error) {
	if err := checkPublicURL(address); err != nil {
		return "", nil, err
	}
	if !visibleASCII(s.id) {
		return "", nil, errors.New("--id may hold only visible ASCII characters, with no spaces")
	}
	if s.id != "" && s.scheme.IDHeader == "" {
		s.note(s.scheme.Name + " has no header for an id, so --id changes nothing.")
	}
	stamp, err := s.stamp()
	if err != nil {
		return "", nil, err
	}
	event.ID = cmp.Or(s.id, event.ID)
	return event.Sign(s.scheme, s.secret, address, stamp)
}

func (s *signer) stamp() (string, error) {
	if s.timestamp == "" {
		return s.scheme.Stamp(time.Now()), nil
	}
	if _, err := s.scheme.Time(s.timestamp); err == nil && s.scheme.Dated {
		return s.timestamp, nil
	}
	count, err := strconv.ParseUint(s.timestamp, 10, 62)
	isCount := err == nil
	offset, err := time.ParseDuration(s.timestamp)
	switch {
	case !isCount && (err != nil || time.Now().Add(offset).Unix() < 0):
		return "", errors.New("--timestamp must be a Unix time, such as 1700000000, or an offset from now, such as -10m")
	case s.scheme.Unit == 0:
		s.note(s.scheme.Name + " signs no time, so --timestamp changes nothing.")
		return "", nil
	case !isCount:
		return s.scheme.Stamp(time.Now().Add(offset)), nil
	case s.scheme.Dated:
		return s.scheme.Stamp(time.Unix(int64(count), 0)), nil
	case s.scheme.Unit == time.Millisecond && count < millisecondsFrom:
		s.note(s.scheme.Name + " counts milliseconds, so --timestamp was multiplied by 1000.")
		count *= 1000
	case s.scheme.Unit == time.Second && count >= millisecondsFrom:
		s.note(s.scheme.Name + " counts seconds, and --timestamp looks like milliseconds. It is signed as given.")
	}
	return strconv.FormatUint(count, 10), nil
}

// spelt returns header lines, with the scheme's own in the provider's letter case.
func spelt(s scheme.Scheme, header http.Header) []string {
	header = header.Clone()
	for _, name := range []string{s.IDHeader, s.StampHeader, s.SignatureHeader} {
		if values := header.Values(name); values != nil {
			header.Del(name)
			header[name] = values
		}
	}
	return capture.Lines(header)
}

func errNeedsURL(s scheme.Scheme) error {
	return fmt.Errorf("%s signs the endpoint's URL. Give it with --url, exactly as the provider has it", s.Name)
}

func checkPublicURL(address string) error {
	if _, err := outbound.Check(address, true); err != nil {
		return err
	}
	if !visibleASCII(address) {
		return errors.New("the URL holds a space or a character that is not ASCII. Percent-encode it, as in %20")
	}
	return nil
}

func visibleASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' })
}
