package dialogue

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"hookdojo/internal/course/drill"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
)

func (d *Dialogue) showIncident(incident drill.Drill) {
	fmt.Fprintf(d.Out, "Drill: %s\n\n%s\n\n%s\n\n", incident.Title, strings.Join(report.Wrap(incident.Symptom, proseWidth), "\n"), incident.Log)
}

// Drill shows an incident, and asks for its cause and its fix.
func (d *Dialogue) Drill(ctx context.Context, incident drill.Drill, seed uint64) error {
	d.showIncident(incident)
	solved := true
	err := d.askEach(ctx, incident.Questions(seed), func(_ string, right bool) { solved = solved && right })
	if errors.Is(err, io.EOF) {
		fmt.Fprintln(d.Out, "Stopped. Nothing was recorded.")
		return nil
	}
	if err != nil {
		return err
	}
	d.Record(func(p *workspace.Progress) { p.FinishDrill(incident.Name, solved) })
	if !solved {
		fmt.Fprintln(d.Out, "Not solved. It takes both the cause and the fix.")
		return ErrFailed
	}
	fmt.Fprintln(d.Out, "Solved.")
	return nil
}
