package serve

import (
	"net/http"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"hookdojo/exercises"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/live"
)

const echoOrLoop = `package verify
import ("fmt"; "io"; "net/http"; "time"; "dojo/shop")
func New(env shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for r.URL.Path == "/loop" {}
		body, _ := io.ReadAll(r.Body)
		w.WriteHeader(http.StatusTeapot)
		fmt.Fprintln(w, r.Method, r.URL.RawQuery, r.Header.Get("X-Mine"), string(body), env.Secret, time.Now().Year())
	}), nil
}`

func TestRequestsFromOutside(t *testing.T) {
	depth.NeedsFull(t)
	exercise, _ := exercises.Find("verify")
	handler, err := live.Build(t.Context(), exercise, fstest.MapFS{exercise.Dir() + "/handler.go": {Data: []byte(echoOrLoop)}})
	if err != nil {
		t.Fatal(err)
	}
	defer handler.Close()
	now := time.Date(2031, time.May, 1, 0, 0, 0, 0, time.UTC)
	world, err := openRealtime(t.Context(), handler, "whsec_mine", now)
	if err != nil {
		t.Fatal(err)
	}
	defer world.Close()
	exchange := func(url string) (answer sim.Exchange, err error) {
		message := scheme.Message{Method: http.MethodPut, URL: url, Body: []byte("hello")}
		world.Begin(message, url, http.Header{"X-Mine": {"yes"}}, func(x *sim.Exchange) { answer = *x })
		now = now.Add(time.Second)
		_, err = world.CatchUp(now)
		return answer, err
	}
	if x, err := exchange("/echo?a=1"); err != nil || x.Status != http.StatusTeapot || string(x.Body) != "PUT a=1 yes hello whsec_mine 2031\n" {
		t.Errorf("got %+v, %v", x, err)
	}
	if _, err := exchange("/loop"); err == nil || !strings.Contains(err.Error(), "without end") {
		t.Errorf("an endless loop gave %v", err)
	}
}

func TestASecretThatCannotSignIsRefused(t *testing.T) {
	exercise, _ := exercises.Find("standard")
	_, err := openRealtime(t.Context(), &live.Handler{Suite: exercise.Suite()}, "whsec_!", time.Now())
	if err == nil || !strings.Contains(err.Error(), scheme.Standard().Name) {
		t.Errorf("a secret that is not base64 gave %v", err)
	}
}
