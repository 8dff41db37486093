package cli

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hookdojo/internal/engine/scheme"
)

func TestProbeCommand(t *testing.T) {
	if testing.Short() {
		t.Skip("waits as a probe does")
	}
	const secret = "whsec_only_for_this_test"
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if r.URL.Path == "/echo" {
			http.Error(w, "\x1b[2J<script>"+secret, http.StatusBadRequest)
		} else if r.URL.Path != "/open" && scheme.Stripe().Verify(secret, scheme.Message{Body: body}, r.Header, time.Now()) != nil {
			w.WriteHeader(http.StatusBadRequest)
		}
	}))
	defer server.Close()
	event := filepath.Join(t.TempDir(), "an event.json")
	if err := os.WriteFile(event, []byte("\ufeff{\"id\":\"evt_1\"}\r\n"), 0o666); err != nil {
		t.Fatal(err)
	}

	for _, c := range []struct {
		path   string
		flags  []string
		status int
		want   string
	}{
		{"/", nil, 0, "- Not checked: genuine/effect"},
		{"/", nil, 0, "! Warning: replay/future"},
		{"/", []string{"--all"}, 0, "It hurts"},
		{"/", []string{"--event", event}, 0, "byte order mark"},
		{"/", []string{"--format", "json"}, 0, `"status": "skipped"`},
		{"/", []string{"--format", "junit"}, 0, "<skipped"},
		{"/", []string{"--format", "github"}, 0, "::warning"},
		{"/", []string{"--format", "markdown"}, 0, "Not checked: genuine/effect"},
		{"/", []string{"--format", "csv"}, 0, "Not checked: genuine/effect"},
		{"/open", nil, 1, "was answered 200"},
		{"/echo", nil, 1, "0 passed, 1 failed"},
		{"/echo", []string{"--format", "html"}, 1, "Not checked: genuine/effect"},
		{"/", []string{"--effects", "echo many"}, 2, "one whole number"},
		{"/", []string{"--effects", "echo " + secret}, 2, "[secret]"},
		{"/", []string{"--effects", ""}, 2, "--effects is empty"},
		{"/", []string{"--timeout", "0s"}, 2, "--timeout must be"},
		{"/", []string{"--header", "Stripe-Signature: x"}, 2, "sets Stripe-Signature itself"},
		{"/", []string{"--event", event + ".missing"}, 2, "cannot use --event"},
		{"/", []string{"--event", event, "--out", event}, 2, "would replace"},
	} {
		cmd := exec.Command("hookdojo", append([]string{"probe", server.URL + c.path, "--scheme", "stripe", "--secret", secret}, c.flags...)...)
		cmd.Env = append(os.Environ(), "GITHUB_STEP_SUMMARY=")
		printed, err := cmd.CombinedOutput()
		if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
			t.Fatal(err)
		}
		text := string(printed)
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(text, c.want) {
			t.Errorf("%s %q: exit status %d, want %d and %q in:\n%s", c.path, c.flags, cmd.ProcessState.ExitCode(), c.status, c.want, text)
		}
		for _, harmful := range []string{secret, "\x1b", "<script>"} {
			if strings.Contains(text, harmful) && (harmful != "<script>" || strings.HasPrefix(text, "<!")) {
				t.Errorf("%s %q printed %q", c.path, c.flags, harmful)
			}
		}
	}
}
