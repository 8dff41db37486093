package outbound

import (
	"encoding/pem"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestTheGuardWithoutDialling(t *testing.T) {
	for _, host := range []string{"LOCALHOST", "127.0.0.1:80", "127.8.9.1", "[::1]:80", "[::ffff:127.0.0.1]"} {
		if _, err := Check("http://"+host, false); err != nil {
			t.Errorf("%s: %v", host, err)
		}
	}
	for _, host := range []string{"shop.example", "localhost.example", "localhost@shop.example", "192.0.2.1", "0.0.0.0", "[::]", "2130706433"} {
		_, refused := Check("http://"+host, false)
		if _, allowed := Check("http://"+host, true); !errors.Is(refused, ErrRemote) || allowed != nil {
			t.Errorf("%s: %v, and when allowed %v", host, refused, allowed)
		}
	}
	for _, address := range []string{"localhost:80", "ftp://localhost", "http://", "http://localhost:0", "http://localhost:70000", "http://[::1"} {
		if _, err := Check(address, true); err == nil {
			t.Errorf("%s was accepted", address)
		}
	}
	if !errors.Is(onlyLoopback("tcp", "192.0.2.1:80", nil), ErrRemote) || onlyLoopback("tcp", "[::1]:80", nil) != nil {
		t.Error("the guard on the dialled address is wrong")
	}
}

func TestAnAddressNeedsNoScheme(t *testing.T) {
	for address, want := range map[string]string{
		"localhost:3000/a": "http://localhost:3000/a", "3000": "http://localhost:3000", ":80/a": "http://localhost:80/a", "127.0.0.1/a": "http://127.0.0.1/a",
		"[::1]:80": "http://[::1]:80", "shop.example/a?b=http://c": "https://shop.example/a?b=http://c", "https://localhost": "https://localhost",
	} {
		if got := Complete(address); got != want {
			t.Errorf("%s gives %s, want %s", address, got, want)
		}
	}
}

func TestClientAndExplanations(t *testing.T) {
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/moved":
			http.Redirect(w, r, "/", http.StatusFound)
		case "/slow":
			<-r.Context().Done()
		case "/crash":
			panic(http.ErrAbortHandler)
		}
	})
	plain, secure, closed := httptest.NewServer(handler), httptest.NewUnstartedServer(handler), httptest.NewServer(handler)
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer plain.Close()
	defer secure.Close()
	closed.Close()

	response, err := Reach{}.Client(time.Minute).Get(plain.URL + "/moved")
	if err != nil || response.StatusCode != http.StatusFound {
		t.Fatalf("a redirect gave %v, %v", response, err)
	}
	response.Body.Close()
	certificate := filepath.Join(t.TempDir(), "local.pem")
	if err := os.WriteFile(certificate, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	trusted, err := ReadCertificates(certificate)
	if err != nil {
		t.Fatal(err)
	}
	for _, reach := range []Reach{{Trusted: trusted}, {Insecure: true}} {
		response, err := reach.Client(time.Minute).Get(secure.URL)
		if err != nil {
			t.Fatalf("a trusted certificate gave %v", err)
		}
		response.Body.Close()
	}
	for address, want := range map[string]string{
		closed.URL: "nothing is listening", secure.URL: "--cacert", plain.URL + "/crash": "closed the connection",
		strings.Replace(plain.URL, "http", "https", 1): "does not speak TLS",
	} {
		if _, err := (Reach{}).Client(time.Minute).Get(address); err == nil || !strings.Contains(Explain(err), want) {
			t.Errorf("%s: %v, want %q", address, err, want)
		}
	}
	if _, err := (Reach{}).Client(20 * time.Millisecond).Get(plain.URL + "/slow"); err == nil || !strings.Contains(Explain(err), "timed out") {
		t.Errorf("a slow answer gave %v", err)
	}
	if got := Explain(&net.DNSError{Name: "shop.example"}); !strings.Contains(got, "shop.example could not be looked up") {
		t.Error(got)
	}
}

func TestEveryWayOfHangingUpIsExplainedAlike(t *testing.T) {
	for _, cause := range []error{io.EOF, net.ErrClosed, syscall.ECONNRESET, syscall.EPIPE, windowsReset, windowsAborted} {
		err := &url.Error{URL: "http://localhost:1/", Err: &net.OpError{Op: "readfrom", Err: &net.OpError{Op: "write", Err: cause}}}
		if got := Explain(err); !strings.Contains(got, "localhost:1 closed the connection") {
			t.Errorf("%v: got %q", cause, got)
		}
	}
}
