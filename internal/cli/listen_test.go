//go:build unix

package cli

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/tools/capture"
)

// A desk is a folder in which a user runs the tools through sh.
type desk struct {
	*testing.T
	dir string
	env []string
}

func newDesk(t *testing.T, env ...string) *desk {
	return &desk{t, t.TempDir(), append([]string{"REAL_GRADER=1", "no_proxy=*", secretVariable + "="}, env...)}
}

func (d *desk) command(script string, args ...string) *exec.Cmd {
	cmd := exec.Command("sh", append([]string{"-c", script, "sh"}, args...)...)
	cmd.Dir, cmd.Env = d.dir, append(os.Environ(), d.env...)
	return cmd
}

// expect runs a script, and checks its status and that it prints want.
func (d *desk) expect(status int, want, script string, args ...string) {
	d.Helper()
	cmd := d.command(script, args...)
	if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != status || !strings.Contains(string(out), want) {
		d.Fatalf("%s %q: status %d, want %d and %q in:\n%s", script, args, cmd.ProcessState.ExitCode(), status, want, out)
	}
}

func (d *desk) write(name, content string) {
	if err := os.WriteFile(filepath.Join(d.dir, name), []byte(content), 0o600); err != nil {
		d.Fatal(err)
	}
}

func (d *desk) read(name string) []byte {
	data, _ := os.ReadFile(filepath.Join(d.dir, name)) // what is missing reads as empty
	return data
}

// start runs a server on a free port, printing to the file "log", until Ctrl-C at the end of the test.
func (d *desk) start(command string) (origin string) {
	d.write("log", "")
	cmd := d.command("exec " + command + " --port 0 >> log 2>&1")
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() {
		if _ = cmd.Process.Signal(os.Interrupt); cmd.Wait() != nil {
			d.Errorf("%s ended with %v", command, cmd.ProcessState)
		}
	})
	d.await("Ctrl-C stops")
	return string(regexp.MustCompile(`http://127\.0\.0\.1:\d+`).Find(d.read("log")))
}

func (d *desk) await(text string) {
	d.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !bytes.Contains(d.read("log"), []byte(text)); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("no %q in:\n%s", text, d.read("log"))
		}
	}
}

func TestEverySchemeIsSentCaughtAndSentAgain(t *testing.T) {
	pair, _ := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	private, _ := x509.MarshalECPrivateKey(pair)
	public, _ := x509.MarshalPKIXPublicKey(&pair.PublicKey)
	schemes := scheme.All()
	if !depth.Full() {
		schemes = schemes[:1]
	}
	for _, s := range schemes {
		t.Run(s.Name, func(t *testing.T) {
			signs, verifies := "whsec_demo", "whsec_demo"
			if s.Algorithm == scheme.ECDSASHA256 {
				signs, verifies = base64.StdEncoding.EncodeToString(private), base64.StdEncoding.EncodeToString(public)
			}
			d := newDesk(t, secretVariable+"="+verifies, "S=--scheme="+s.Name)
			d.write("key", "\xff\xfe"+strings.Join(strings.Split(signs+"\r\n", ""), "\x00")+"\x00")
			d.write("body", `{"a": 1}`)
			address := d.start("hookdojo listen $S --save .") + "/hooks?a=%3A"
			d.expect(0, "is valid", `hookdojo send $S --secret-file key "$1" && hookdojo send $S --secret-file key "$1" body &&
				hookdojo send $S --secret-file key "$1" 1.http && hookdojo send --replay "$1" 1.http && hookdojo verify $S 2.http`, address)
			d.expect(1, "400 Bad Request", `hookdojo send $S --secret-file key "$1" -H "$2: x"`, address, s.SignatureHeader)
		})
	}
}

func TestCurlSendsExactBytes(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("needs curl")
	}
	d := newDesk(t, secretVariable+"=whsec_demo")
	address := d.start("hookdojo listen --scheme hubspot --save .") + "/a/../b?c[1]='$(id)'&d={e,f}"
	body := []byte("-n @x '$(touch hit)' `touch hit` %s \\c\r\n")
	for b := range 256 {
		body = append(body, byte(b))
	}
	for i, name := range []string{"-", "it's $(touch hit);`touch hit` *", "-d", "@a;type=b", "two\nlines\x1b[2J"} {
		d.write(name, string(body))
		d.expect(0, "200 OK", `hookdojo sign --scheme hubspot --curl --url "$1" -- "$2" < "./$2" > command && sh command`, address, name)
		if got, _, _ := capture.Parse(d.read(fmt.Sprint(i+1, ".http")), nil); !bytes.Equal(got.Body, body) || bytes.ContainsRune(d.read("command"), 0x1b) {
			t.Errorf("%q: got %q by\n%s", name, got.Body, d.read("command"))
		}
	}
	d.expect(1, "", "test -e hit")
}

func TestListenKeepsWhatArrivesInertAndBounded(t *testing.T) {
	d := newDesk(t, secretVariable+"=whsec_demo")
	address := d.start("hookdojo listen --scheme stripe")
	for body, want := range map[string]int{
		"\x1b[2J\u202e\r\n✓ forged whsec_demo": http.StatusBadRequest, strings.Repeat("x", capture.MaxBody+1): http.StatusRequestEntityTooLarge,
	} {
		request, _ := http.NewRequest(http.MethodPost, address, strings.NewReader(body))
		request.Header.Set("Expect", "100-continue")
		response, err := http.DefaultClient.Do(request)
		if err != nil || response.StatusCode != want {
			t.Fatalf("got %v, %v, want %d", response, err, want)
		}
		response.Body.Close()
	}
	if log := string(d.read("log")); !strings.Contains(log, `│ \x1b[2J\u202e`+"\n  │ ✓ forged [secret]") {
		t.Errorf("printed %q", log)
	}
}
