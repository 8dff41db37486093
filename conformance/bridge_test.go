package conformance

import (
	"bufio"
	"bytes"
	"database/sql"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	_ "time/tzdata" // so that the probe does not depend on this machine's zones

	_ "modernc.org/sqlite" // the driver that the bridge is held against

	"hookdojo/checker"
	"hookdojo/conformance/bridgeprobe"
	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
)

const probeMain = `package bridgeprobe
import ("context"; "dojo/shop"; "net/http"; "os")
func New(env shop.Env) (http.Handler, error) {
	SQL(context.Background(), env.DB, os.Stdout)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { Handlers(os.Stdout)[r.URL.Path](w, r) }), nil
}`

func TestTheBridgeAnswersAsTheRealThingsDo(t *testing.T) {
	source := must(sandbox.Load(fstest.MapFS{
		"probe/main.go": {Data: []byte(probeMain)},
		"probe/sql.go":  {Data: must(os.ReadFile("bridgeprobe/sql.go"))},
		"probe/http.go": {Data: must(os.ReadFile("bridgeprobe/http.go"))},
	}, "probe"))
	program := must(sandbox.Engine{Plain: true}.Load(t.Context(), must(sandbox.Compile(t.Context(), source, sandbox.Receiver()))))
	defer program.Close()
	world := must(sim.Open(t.Context(), program, checker.NewScript(1, "probe", 0).Setup))
	defer world.Close()

	t.Run("modernc.org/sqlite", func(t *testing.T) {
		settings := "?_pragma=journal_mode(wal)&_pragma=busy_timeout(5000)&_txlock=immediate&_time_format=sqlite"
		db := must(sql.Open("sqlite", "file:"+filepath.Join(t.TempDir(), "probe.db")+settings))
		defer db.Close()
		var want strings.Builder
		bridgeprobe.SQL(t.Context(), db, &want)
		compareLines(t, string(world.History().Output), want.String())
	})
	for _, path := range slices.Sorted(maps.Keys(bridgeprobe.Handlers(nil))) {
		for _, size := range []int{0, 100, 100_000} {
			t.Run(fmt.Sprint("net/http", path, "/", size), func(t *testing.T) {
				body := bytes.Repeat([]byte("x"), size)
				compareLines(t, askBridge(world, path, body), askNetHTTP(path, body))
			})
		}
	}
}

func askBridge(world *sim.World, path string, body []byte) string {
	before := len(world.History().Output)
	var answer sim.Exchange
	request := &sim.Request{Message: scheme.Message{Method: http.MethodPost, URL: "http://shop.example" + path + "?a=1", Body: body}, Header: http.Header{}}
	world.Begin(path, request, func(x *sim.Exchange) { answer = *x })
	world.Advance(time.Second)
	return string(world.History().Output[before:]) + describe(answer.Status, answer.Header, answer.Body)
}

// askNetHTTP uses no http.Client, which may report a failed write in place of the answer when a server hangs up on an unread body.
func askNetHTTP(path string, body []byte) string {
	var out strings.Builder
	server := httptest.NewServer(bridgeprobe.Handlers(&out)[path])
	conn := must(net.Dial("tcp", server.Listener.Addr().String()))
	_, _ = fmt.Fprintf(conn, "POST %s?a=1 HTTP/1.1\r\nHost: shop.example\r\nContent-Length: %d\r\n\r\n%s", path, len(body), body)
	answer := describe(0, nil, nil)
	if response, err := http.ReadResponse(bufio.NewReader(conn), nil); err == nil {
		said, _ := io.ReadAll(response.Body) // what arrived is what counts
		response.Body.Close()
		answer = describe(response.StatusCode, response.Header, said)
	}
	conn.Close()
	server.Close() // it waits for the handler
	return out.String() + answer
}

func describe(status int, header http.Header, body []byte) string {
	return fmt.Sprintf("answer: %d %q %q", status, header.Get("Content-Type"), body)
}

func compareLines(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	if len(gotLines) != len(wantLines) {
		t.Fatalf("the bridge:\n%s\n\nthe real thing:\n%s", got, want)
	}
	for i := range gotLines {
		if gotLines[i] != wantLines[i] {
			t.Errorf("the bridge: %s\nthe real thing: %s", gotLines[i], wantLines[i])
		}
	}
}
