package classroom

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"testing"

	"hookdojo/checker"
)

// moduleProxy serves example.com/lib at v1.0.0.
func moduleProxy(t *testing.T) *httptest.Server {
	const goMod = "module example.com/lib\n"
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for name, text := range map[string]string{"go.mod": goMod, "lib.go": "package lib\n"} {
		file, err := w.Create("example.com/lib@v1.0.0/" + name)
		if err == nil {
			_, err = io.WriteString(file, text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	w.Close()
	answers := map[string]string{"v1.0.0.info": `{"Version":"v1.0.0"}`, "v1.0.0.mod": goMod, "v1.0.0.zip": archive.String()}
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if answer, ok := answers[path.Base(r.URL.Path)]; ok {
			_, _ = io.WriteString(w, answer)
		} else {
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(proxy.Close)
	return proxy
}

func TestAScoreDependsOnTheAssignmentsModulesAndNotOnTheCache(t *testing.T) {
	needBuilds(t)
	proxy := moduleProxy(t)
	for name, value := range map[string]string{"GOPROXY": proxy.URL, "GOSUMDB": "off", "GOMODCACHE": t.TempDir()} {
		t.Setenv(name, value)
	}
	entries := writeClass(t, map[string]string{
		"a" + ackFile: strings.Replace(string(ack().Solution()), "import (", `import (_ "example.com/lib"`, 1),
		"a/go.mod":    "module dojo\ngo 1.26.0\nrequire example.com/lib v1.2.3\n",
	})
	grade := func(modules ...string) (checker.Result, error) {
		a := onlyAck()
		a.Modules = modules
		class, err := Grade(t.Context(), entries, a, Options{})
		if err != nil {
			return checker.Result{}, err
		}
		return class.Submissions[0].Report.Exercises[0], nil
	}
	if _, err := grade("example.com/lib@v1.9.9"); err == nil || errors.Is(err, ErrIncomplete) || !strings.Contains(err.Error(), "cannot fetch") {
		t.Errorf("a module that cannot be fetched gave %v", err)
	}
	for _, when := range []string{"fetched", "cached, with no proxy"} {
		if result, err := grade("example.com/lib@v1.0.0"); err != nil || result.Status != checker.Passed {
			t.Errorf("%s: got %+v, %v", when, result, err)
		}
		proxy.Close()
	}
	if result, err := grade(); err != nil || !strings.Contains(result.Message, "does not list it") {
		t.Errorf("cached but not listed: got %q, %v", result.Message, err)
	}
}
