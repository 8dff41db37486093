package conformance

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stripe/stripe-go/v85"
	"github.com/stripe/stripe-go/v85/webhook"

	"hookdojo/checker"
)

const (
	probeSecret = "whsec_for_the_probe_tests"
	expressDir  = "testdata/express"
	// needExpress, if set, makes a missing node_modules a failure rather than a reason to skip.
	needExpress = "HOOKDOJO_NEED_EXPRESS"
)

func TestProbe(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("its --effects commands need a POSIX shell")
	}
	binary := filepath.Join(t.TempDir(), "hookdojo")
	if printed, err := exec.Command("go", "build", "-C", "..", "-o", binary, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	for _, c := range []struct {
		name, form string
		start      func(t *testing.T, form, ledger string) (url string)
		failed     string
	}{
		{"stripe-go", "correct", startStripeGo, ""},
		{"stripe-go", "broken", startStripeGo, "forged/no-effect replay/stale duplicate/in-turn duplicate/at-once"},
		{"express", "correct", startExpress, ""},
		{"express", "broken", startExpress, "genuine/raw-bytes forged/changed-body duplicate/at-once payload/new-fields"},
	} {
		t.Run(c.name+"/"+c.form, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			ledger := filepath.Join(dir, "ledger")
			event := fmt.Sprintf(`{"id":"evt_1","object":"event","api_version":%q,"created":1700000000,"type":"payment_intent.succeeded",`+
				`"data":{"object":{"id":"pi_1","object":"payment_intent","amount":1999}}}`, stripe.APIVersion)
			for name, text := range map[string]string{ledger: "", filepath.Join(dir, "event.json"): event} {
				if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			url := c.start(t, c.form, ledger)
			// Both runs go to the same server: one with a total, and one with a count for each event.
			for _, effects := range []string{"wc -l < ledger", `grep -c "$HOOKDOJO_EVENT_ID" ledger`} {
				cmd := exec.Command(binary, "probe", url, "--scheme", "stripe", "--event", "event.json", "--effects", effects, "--format", "json")
				cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "HOOKDOJO_SECRET="+probeSecret), t.Output()
				printed, err := cmd.Output()
				var report checker.Report
				if json.Unmarshal(printed, &report) != nil || cmd.ProcessState.ExitCode() != min(len(c.failed), 1) {
					t.Fatalf("%v\n%s", err, printed)
				}
				if got := checksWith(report, checker.Failed); got != c.failed || strings.TrimSuffix(checksWith(report, checker.Skipped), "replay/future") != "" {
					t.Errorf("with %s, failed: %q, want %q and none skipped\n%s", effects, got, c.failed, printed)
				}
				if windowed := !strings.Contains(c.failed, "replay/stale"); windowed && !strings.Contains(checksWith(report, checker.Warning), "replay/future") {
					t.Error("no warning, though Stripe's libraries accept a timestamp in the future")
				}
			}
		})
	}
}

func checksWith(report checker.Report, status checker.Status) string {
	var ids []string
	for _, outcome := range report.Exercises[0].Checks {
		if outcome.Status == status {
			ids = append(ids, outcome.ID)
		}
	}
	return strings.Join(ids, " ")
}

// startStripeGo's broken form ignores the timestamp's age, and does not deduplicate.
func startStripeGo(t *testing.T, form, ledger string) string {
	file := must(os.OpenFile(ledger, os.O_WRONLY|os.O_APPEND, 0))
	t.Cleanup(func() { file.Close() })
	broken := form == "broken"
	var seen sync.Map
	mux := http.NewServeMux()
	mux.HandleFunc("POST /webhooks", func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 256<<10))
		if err != nil {
			w.WriteHeader(http.StatusRequestEntityTooLarge)
			return
		}
		event, err := webhook.ConstructEventWithOptions(body, r.Header.Get("Stripe-Signature"), probeSecret, webhook.ConstructEventOptions{IgnoreTolerance: broken})
		if err != nil {
			w.WriteHeader(http.StatusBadRequest)
			return
		}
		if _, repeat := seen.LoadOrStore(event.ID, true); event.Type == stripe.EventTypePaymentIntentSucceeded && (!repeat || broken) {
			fmt.Fprintln(file, event.ID)
		}
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL + "/webhooks"
}

func needNodeModules(t *testing.T) {
	if _, err := os.Stat(filepath.Join(expressDir, "node_modules")); err != nil && os.Getenv(needExpress) == "" {
		t.Skip("run `npm ci` in " + expressDir + " first")
	}
}

func startExpress(t *testing.T, form, ledger string) string {
	needNodeModules(t)
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "node", "server.js", form, ledger)
	cmd.Dir, cmd.Env, cmd.Stderr = expressDir, append(os.Environ(), "HOOKDOJO_SECRET="+probeSecret), &complaints
	stdout := must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	port, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		ended := cmd.Wait()
		t.Fatalf("the server did not start: %v\n%s", ended, complaints.String())
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test's context has killed it
	return "http://127.0.0.1:" + strings.TrimSpace(port) + "/webhooks"
}
