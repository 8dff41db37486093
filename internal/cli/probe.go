package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"hookdojo/checker"
	"hookdojo/internal/base/files"
	"hookdojo/internal/base/textfile"
	"hookdojo/internal/report"
	"hookdojo/internal/tools/probe"
)

const (
	effectsLimit = 10 * time.Second // for one run of the --effects command
	maxProbeWait = 5 * time.Minute
)

// A probing is one use of the probe command.
type probing struct {
	*app
	reaching
	choosing
	credentials credentials
	output      classOutput
	config      probe.Config

	eventFile, effects string
	headers            []string
	all                bool
}

func (a *app) probeCommand() *cobra.Command {
	p := &probing{app: a}
	cmd := &cobra.Command{
		Use:   "probe URL --scheme NAME",
		Short: "Test a real endpoint, written in any language",
		Long: fmt.Sprintf("Send forged, stale, duplicated, concurrent, late, odd and oversized deliveries to\n"+
			"an endpoint of yours, and judge its answers. It gets at most %d requests, and acts\n"+
			"on the genuine ones, so give it test data.\n\n"+
			"Exit status: 0 nothing failed, 1 a check failed, 2 the endpoint could not be probed.", probe.MaxRequests),
		Example: "  hookdojo probe http://localhost:3000/webhooks --scheme stripe\n" +
			"  hookdojo probe http://localhost:3000/webhooks --scheme stripe --effects 'wc -l < orders.log'",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("give one URL, as in: hookdojo probe http://localhost:3000/webhooks --scheme stripe")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := p.prepare(cmd, args[0]); err != nil {
				return err
			}
			return p.run(cmd.Context())
		},
	}
	p.credentials.addFlags(cmd)
	flags := cmd.Flags()
	p.output.addFlags(flags, report.Formats())
	flags.StringVar(&p.eventFile, "event", "", "send the payload or the saved request in `FILE`, with a fresh id each time")
	flags.StringArrayVar(&p.headers, "header", nil, "also send this `'Name: value'`; can be repeated")
	flags.StringVar(&p.effects, "effects", "", "a shell `COMMAND` that prints a count of side effects, in all or for $"+probe.EventVariable)
	p.addReachFlags(flags)
	p.addChoiceFlags(flags)
	flags.StringVar(&p.config.PublicURL, "public-url", "", "sign this `URL`, if the endpoint is behind a proxy")
	flags.DurationVar(&p.config.Timeout, "timeout", 0, "wait `D` for each answer (default: as long as the provider does)")
	flags.DurationVar(&p.config.Settle, "settle", probe.DefaultSettle, "wait up to `D` for an effect to show")
	flags.Uint64Var(&p.config.Seed, "seed", checker.DefaultSeed, "draw the wrong secrets and the order of forgeries from seed `N`")
	flags.BoolVar(&p.all, "all", false, "explain every failure and warning, not just the first failure")
	return cmd
}

// prepare refuses wrong usage before anything is sent.
func (p *probing) prepare(cmd *cobra.Command, address string) error {
	if err := p.credentials.forSigning(p.note); err != nil {
		return err
	}
	target, err := p.endpoint(address)
	if err := errors.Join(err, p.choose(p.credentials.scheme, p.eventFile != "")); err != nil {
		return err
	}
	p.config.URL = target.String()
	p.config.Reach = p.Reach
	p.config.Sample = p.choice
	p.config.Scheme = p.credentials.scheme
	p.config.Secret = p.credentials.secret
	given := cmd.Flags().Changed
	for _, name := range []string{"timeout", "settle"} {
		if wait, _ := cmd.Flags().GetDuration(name); given(name) && (wait <= 0 || wait > maxProbeWait) {
			return fmt.Errorf("--%s must be above 0 and at most 5m, as in --%[1]s 3s", name)
		}
	}
	if given("effects") {
		if strings.TrimSpace(p.effects) == "" {
			return errors.New("--effects is empty. Give it a command that prints a count, or leave it out")
		}
		p.config.Effects = probe.Command(p.effects, effectsLimit)
	}
	extra, err := p.readHeaders(cmd.Context(), p.headers)
	if err != nil {
		return err
	}
	p.config.Header = extra.Header
	older, hasOlder := p.config.Scheme.Older()
	for name := range extra.Header {
		if p.config.Scheme.Reads(name) || hasOlder && older.Reads(name) {
			return fmt.Errorf("probe sets %s itself. Leave that --header out", name)
		}
	}
	if given("event") {
		if err := p.readEvent(cmd.Context()); err != nil {
			return fmt.Errorf("cannot use --event: %w", err)
		}
	}
	if err := p.output.prepare(report.Formats()); err != nil {
		return err
	}
	return p.output.refuseToReplace([]string{p.eventFile, p.credentials.secretFile})
}

func (p *probing) readEvent(ctx context.Context) error {
	event, err := p.readInput(ctx, p.eventFile, probe.MaxEvent)
	if errors.Is(err, files.ErrTooLarge) {
		return fmt.Errorf("it is over %d MiB. Choose a smaller event", probe.MaxEvent>>20)
	} else if err != nil {
		return err
	}
	if slices.ContainsFunc([]string{"\ufeff", "\xff\xfe", "\xfe\xff"}, func(mark string) bool { return bytes.HasPrefix(event, []byte(mark)) }) {
		if event, err = textfile.Decode(event); err != nil {
			return err
		}
		p.warn(errors.New("the event starts with a byte order mark, which no provider sends. It goes as plain UTF-8"))
	}
	saved, err := p.requestOrBody(ctx, p.eventFile, event)
	if err != nil {
		return err
	}
	if len(bytes.TrimSpace(saved.Body)) == 0 {
		return errors.New("it is empty. Save one payload in it, as the provider sends it")
	}
	p.config.Event = saved.Body
	p.config.EventHeader = saved.Header
	return nil
}

func (p *probing) run(ctx context.Context) error {
	p.config.Progress = func(done, total int, check string) {
		p.stderr.status("Probing " + p.stderr.text().Styles.Bar(done, total, 24) + " " + check)
	}
	result, err := probe.Run(ctx, p.config)
	p.stderr.status("")
	if err != nil {
		return err
	}
	verdict := report.Submission{Name: result.Name, Report: checker.NewReport(p.config.Seed, result)}
	if slices.Contains([]string{"csv", "html", "markdown"}, p.output.format) { // these have no row for each check
		verdict.Message = report.NotChecked(result)
	}
	class := report.Class{Seed: p.config.Seed, Submissions: []report.Submission{verdict}, Alone: true, ExplainAll: p.all}
	if err := p.output.write(p.stdout, class); err != nil {
		return err
	}
	if !class.Passed() {
		return errFailed
	}
	return nil
}
