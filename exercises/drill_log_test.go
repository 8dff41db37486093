package exercises

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/sim"
	"hookdojo/internal/report"
)

const (
	logWidth = 76
	logStamp = "Jan 02 15:04:05"
)

// accessLog is the middleware that every drill's handler runs behind.
const accessLog = `
type stamped struct{}

func (stamped) Write(line []byte) (int, error) {
	return fmt.Print(time.Now().Format("` + logStamp + `  "), string(line))
}

type recorder struct {
	http.ResponseWriter
	status int
	reply  []byte
}

func (r *recorder) WriteHeader(status int) { r.status = status; r.ResponseWriter.WriteHeader(status) }
func (r *recorder) Write(p []byte) (int, error) { r.reply = append(r.reply, p...); return r.ResponseWriter.Write(p) }

func New(env shop.Env) (http.Handler, error) {
	log.SetFlags(0)
	log.SetOutput(stamped{})
	handler, err := newHandler(env)
	log.Printf("process started, secret is %d bytes", len(env.Secret))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		var event struct{ ID string }
		json.Unmarshal(body, &event)
		answer := &recorder{ResponseWriter: w, status: 200}
		handler.ServeHTTP(answer, r)
		sum := sha256.Sum256(body)
		log.Printf("%s body=%d:%x sigs=%d %d %s", event.ID, len(body), sum[:2],
			strings.Count(r.Header.Get("Stripe-Signature"), "v1="), answer.status, bytes.TrimSpace(answer.reply))
	}), err
}
`

// incidentLog writes what the provider and the shop can each see of a history.
// The simulation's own notes would give the cause away, and are left out.
func incidentLog(h *sim.History) string {
	var log strings.Builder
	table := tabwriter.NewWriter(&log, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "PROVIDER'S DELIVERY LOG (waits %s, tries %d times; body is bytes:hash)\n", words.Span(h.Setup.Timeout), len(h.Setup.Retries)+1)
	fmt.Fprintln(table, "sent\tevent\tabout\tbody\tanswer\ttook")
	for _, a := range h.Attempts {
		about := a.Event.OrderID + " " + dollars(a.Event.Cents)
		if a.Event.Subscription != "" {
			about = fmt.Sprintf("v%d %s", a.Event.Version, a.Event.Status)
		}
		answer := cmp.Or(map[sim.NoAnswer]string{sim.TimedOut: "timeout", sim.Refused: "conn refused", sim.Dropped: "conn reset"}[a.NoAnswer], fmt.Sprint(a.Status))
		sum := sha256.Sum256(a.Event.Body)
		fmt.Fprintf(table, "%s\t%s\t%s\t%d:%x\t%s\t%d ms\n", a.Request.Now.Format(logStamp), a.Event.ID, about,
			len(a.Event.Body), sum[:2], answer, (a.Ended - a.Sent).Milliseconds())
	}

	fmt.Fprintln(table, "\nHANDLER'S OUTPUT")
	for line := range strings.Lines(string(h.Output)) {
		margin := len(logStamp) + 2
		rest := report.Wrap(strings.TrimSpace(line[margin:]), logWidth-margin)
		fmt.Fprintln(table, line[:margin]+strings.Join(rest, "\n"+strings.Repeat(" ", margin)))
	}

	fmt.Fprintln(table, "\nSHOP'S RECORDS")
	for _, row := range h.Credits {
		fmt.Fprintf(table, "%s\tledger: %s +%s\n", h.Setup.Epoch.Add(row.At).Format(logStamp), row.OrderID, dollars(row.Cents))
	}
	for _, id := range slices.Sorted(maps.Keys(h.Subscriptions)) {
		row := h.Subscriptions[id]
		fmt.Fprintf(table, "%s\tlast change: %s is %s\n", h.Setup.Epoch.Add(row.At).Format(logStamp), id, row.Status)
	}
	table.Flush()
	return log.String()
}

func dollars(cents int64) string { return fmt.Sprintf("$%d.%02d", cents/100, cents%100) }
