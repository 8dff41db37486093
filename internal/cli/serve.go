package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/exercises"
	"hookdojo/internal/course/lab"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tools/capture"
)

// A serving is one use of the serve command.
type serving struct {
	*app
	credentials
	port    int
	starter bool
	example string

	exercise  exercises.Exercise
	workspace *workspace.Workspace // nil for the starter
	publicURL string               // empty for a sender
}

func (a *app) serveCommand() *cobra.Command {
	s := &serving{app: a}
	cmd := &cobra.Command{
		Use:   "serve [EXERCISE]",
		Short: "Put your handler on a local port, in real time",
		Long: "Put your handler on a local port, in real time, until Ctrl-C.\n\n" +
			"It shows each request, what the handler prints, its calls and its effects, and reloads on save.\n" +
			"The database, the mail and a sender's customers are simulated.",
		Example:   "  hookdojo serve verify --secret whsec_demo\n  hookdojo serve github --secret-file secret.txt --example event.http",
		Args:      atMostOne,
		ValidArgs: namesOf(exercises.All(), exerciseName),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := s.prepare(args); err != nil {
				return err
			}
			return s.run(cmd.Context())
		},
	}
	addPortFlag(cmd, &s.port)
	cmd.Flags().BoolVar(&s.starter, "starter", false, "serve the starter, and not your code; needs no workspace")
	cmd.Flags().StringVar(&s.example, "example", "", "write a request that calls for an effect to the new `FILE`, for send")
	s.addSecretFlags(cmd)
	return cmd
}

func (s *serving) prepare(args []string) (err error) {
	if s.workspace, err = s.optionalWorkspace(); err != nil {
		return err
	}
	if s.exercise, err = namedOrHere(args, s.workspace); err != nil {
		return err
	}
	if s.starter {
		s.workspace = nil
	} else if s.workspace == nil {
		return errors.New("there is no workspace here. Make one with hookdojo init, or add --starter to serve the starter")
	}
	provider, address, receives := lab.Provider(s.exercise.Suite())
	if !receives {
		if s.example != "" {
			return errors.New("--example is for receivers. A sender's task describes its API")
		}
		return nil
	}
	s.schemeName, s.publicURL = provider.Name, address
	if err = s.forSigning(); errors.Is(err, errNoSecret) {
		err = fmt.Errorf("%w. Make one up, such as whsec_demo, and sign with the same", err)
	}
	return err
}

func (s *serving) run(ctx context.Context) error {
	listener, err := listenOnLoopback(s.port)
	if err != nil {
		return err
	}
	defer listener.Close()
	saved := func() bool { return false }
	if s.workspace != nil {
		saved = s.workspace.Watch(s.exercise.Dir()).Changed
	}
	s.note("building " + s.exercise.Name + "…")
	handler, err := s.build(ctx)
	if err != nil {
		return err
	}
	host := &liveHost{serving: s, handler: handler, requests: make(chan liveRequest)}
	defer host.close()
	if err := s.writeExample(ctx, handler); err != nil {
		return err
	}
	s.announce("http://" + listener.Addr().String())

	ctx, stop := context.WithCancel(ctx)
	received := make(chan error, 1)
	go func() {
		defer stop()
		received <- s.receive(ctx, listener, host.forward(ctx))
	}()
	host.run(ctx, saved)
	return <-received
}

// build returns errFailed once it has shown why the code does not compile.
func (s *serving) build(ctx context.Context) (*lab.Handler, error) {
	var files fs.FS
	if s.workspace != nil {
		files = s.workspace.FS()
	}
	handler, err := lab.Build(ctx, s.exercise, files)
	if refusal, ok := lab.Refusal(err); ok {
		fmt.Fprintln(s.stdout, "✗ "+s.exercise.Name+"\n"+s.hide(s.stdout.text().Problems(refusal)))
		return nil, errFailed
	}
	return handler, err
}

func (s *serving) writeExample(ctx context.Context, handler *lab.Handler) error {
	if s.example == "" {
		return nil
	}
	made, err := lab.Example(ctx, handler, time.Now())
	if err != nil {
		return err
	}
	header := maps.Clone(made.Header)
	header.Del(s.scheme.SignatureHeader)
	err = capture.Request{Method: made.Method, Target: made.URL, Header: header, Body: made.Body}.Write(s.example)
	if errors.Is(err, fs.ErrExist) {
		s.note(s.example + " exists already, and is left as it is.")
		return nil
	}
	return err
}

func (s *serving) announce(address string) {
	try := "curl -sS " + address + `/endpoints -d '{"url":"https://shop.example/hooks"}'` + "\n" +
		"  curl -sS " + address + `/events -d '{"type":"invoice.paid","data":{"total":1999}}'` + "\n" +
		"Customers are simulated and answer 200. What your code sends them is shown here."
	if public, err := url.Parse(s.publicURL); s.publicURL != "" && err == nil {
		address += public.RequestURI()
		try = "hookdojo send --scheme " + s.scheme.Name + " " + address
		if s.scheme.SignsURL {
			try += " --url " + s.publicURL
		}
		if s.example != "" {
			try += " " + s.inert(singleQuoted(s.example))
		}
	}
	fmt.Fprintf(s.stdout, "Serving %s on %s\nTry this in another terminal:\n  %s\nCtrl-C stops.\n", s.exercise.Name, address, try)
}
