package exercises

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"hookdojo/checker"
	"hookdojo/internal/engine/sandbox"
)

// Linking a program and turning it into machine code take longer than most
// gradings. So the proofs link many handlers into one program, a bundle, whose
// argument says which of them to run.

// bundleSize is a balance: each handler adds to the cost of starting a process.
const bundleSize = 20

type bundlePool struct{ bundles []*bundle }

type bundle struct {
	role     sandbox.Role
	handlers [][]byte

	once    sync.Once
	program *sandbox.Program
	err     error
	users   atomic.Int32
}

// A member is one handler in a bundle.
type member struct {
	bundle   *bundle
	index    int
	exercise Exercise
}

// join must be called before the test becomes parallel. Only the tests that -run selects get that far.
func (p *bundlePool) join(e Exercise, handler []byte) member {
	i := slices.IndexFunc(p.bundles, func(b *bundle) bool { return b.role == e.spec.Role && len(b.handlers) < bundleSize })
	if i < 0 {
		i = len(p.bundles)
		p.bundles = append(p.bundles, &bundle{role: e.spec.Role})
	}
	b := p.bundles[i]
	b.handlers = append(b.handlers, handler)
	b.users.Add(1)
	return member{b, len(b.handlers) - 1, e}
}

// await makes the test parallel, and so waits until every other has joined.
func (m member) await(t *testing.T) built {
	t.Parallel()
	b := m.bundle
	b.once.Do(func() { b.program, b.err = b.build() })
	if b.err != nil {
		t.Fatalf("%#v", b.err)
	}
	t.Cleanup(func() {
		if b.users.Add(-1) == 0 {
			b.program.Close()
			b.program = nil
		}
	})
	return built{t, m.exercise, strconv.Itoa(m.index), load(t, m.exercise, b.handlers[m.index]), b.program}
}

func (b *bundle) build() (*sandbox.Program, error) {
	files := tree{}
	var imports, cases strings.Builder
	for i, handler := range b.handlers {
		// A folder named for its content lets Go's build cache serve it in any bundle.
		dir := fmt.Sprintf("h%.8x", sha256.Sum256(handler))
		files[dir+"/handler.go"] = string(handler)
		fmt.Fprintf(&imports, "import h%d %q\n", i, "dojo/"+dir)
		fmt.Fprintf(&cases, "case \"%d\": return h%[1]d.New(env)\n", i)
	}
	files["bundle/bundle.go"] = fmt.Sprintf("package bundle\nimport (\"dojo/shop\"; \"net/http\"; \"os\")\n%s%s { switch os.Args[0] {\n%s}; return nil, nil }",
		&imports, b.role.Signature(), &cases)
	source, err := sandbox.Load(files.fs(), "bundle")
	if err != nil {
		return nil, err
	}
	return sandbox.Build(context.Background(), source, b.role)
}

// A built handler can be graded on any number of seeds.
type built struct {
	*testing.T
	exercise Exercise
	arg      string // that picks it from its bundle
	source   *sandbox.Source
	program  *sandbox.Program
}

func load(t *testing.T, e Exercise, handler []byte) *sandbox.Source {
	t.Helper()
	source, err := sandbox.Load(tree{e.Dir() + "/handler.go": string(handler)}.fs(), e.Dir())
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func (b built) grade(opts checker.Options) checker.Result {
	b.Helper()
	suite := b.exercise.spec.Suite
	suite.Prepare = func(s *checker.Script) {
		s.Args = []string{b.arg}
		if prepare := b.exercise.spec.Prepare; prepare != nil {
			prepare(s)
		}
	}
	result, err := suite.Run(b.Context(), b.source, b.program, opts)
	if err != nil {
		b.Fatal(err)
	}
	return result
}
