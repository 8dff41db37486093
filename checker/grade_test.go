package checker

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// markThenWork loses a payment if it is killed between its two writes. It also
// polls, and holds on to a payment of 1 cent for 14 minutes in small sleeps.
const markThenWork = `package p
import ("context"; "dojo/shop"; "encoding/json"; "net/http"; "time")
func New(env shop.Env) (http.Handler, error) {
	_, err := env.DB.Exec("CREATE TABLE IF NOT EXISTS seen (id PRIMARY KEY)")
	go func() { for range time.Tick(time.Second) { env.DB.Exec("DELETE FROM seen WHERE 0") } }()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var e struct{ ID string; Data struct{ Object struct{ Amount int64; Metadata struct{ Order_ID string } } } }
		json.NewDecoder(r.Body).Decode(&e)
		credit := func() { shop.Credit(context.Background(), env.DB, e.Data.Object.Metadata.Order_ID, e.Data.Object.Amount) }
		if _, err := env.DB.Exec("INSERT INTO seen VALUES (?)", e.ID); err == nil && e.Data.Object.Amount > 1 {
			credit()
		} else if err == nil {
			go func() { for range 14 { time.Sleep(time.Minute) }; credit() }()
		}
	}), err
}`

func TestGrade(t *testing.T) {
	suite := Suite{Name: "demo", Role: sandbox.Receiver(), Checks: []Check{{
		ID: "noisy/crash",
		Scenario: func(s *Script) {
			s.Replicas = 2
			s.DeliverAtOnce(s.Payments(4)...)
			s.Wait(time.Hour)
			s.Restart()
			s.Deliver(s.Payments(3)...)
		},
		Search: []Variation{WhileServing(AtEveryStep(sim.CrashAfter))},
	}, {
		ID:       "slow/but-in-time",
		Scenario: func(s *Script) { s.Deliver(s.Payment(func(d Draft) { d.Pay(d.OrderID, 1, d.Email) })) },
	}}}
	var progress []int
	result, err := suite.Grade(t.Context(), fstest.MapFS{"p/handler.go": {Data: []byte(markThenWork)}}, "p",
		Options{Seed: 5, Runs: 2, Progress: func(p Progress) { progress = append(progress, p.Done, p.Total) }})
	if err != nil || result.Checks[0].Failure == nil {
		t.Fatalf("%+v, %v", result, err)
	}

	t.Run("a failure shrinks to one delivery and one fault, and polling folds away", func(t *testing.T) {
		var rows []string
		for _, m := range result.Checks[0].Failure.Timeline {
			text, _, _ := strings.Cut(m.Text, "_")
			rows = append(rows, text)
		}
		want := []string{"evt", "INSERT INTO seen", "process killed, restarted", "connection dropped", "idle polling", "evt", "INSERT INTO seen", "200", "idle polling"}
		if !slices.Equal(rows, want) {
			t.Errorf("timeline:\n%q\nwant:\n%q", rows, want)
		}
		if got, want := result.Checks[0].Failure.Reproduce, "hookdojo check demo --only noisy/crash --seed 5"; got != want {
			t.Errorf("reproduce = %q, want %q", got, want)
		}
	})
	t.Run("late timers fail no code that is in time", func(t *testing.T) {
		if outcome := result.Checks[1]; outcome.Status != Passed {
			t.Error(outcome.Message)
		}
	})
	t.Run("progress counts every check of every run", func(t *testing.T) {
		if want := []int{1, 4, 2, 4, 3, 4, 4, 4}; !slices.Equal(progress, want) {
			t.Errorf("progress = %v, want %v", progress, want)
		}
	})
}

func TestInEveryOrderKeepsTimingsInPlace(t *testing.T) {
	s := NewScript(1, "demo", 0)
	s.DeliverAtOnce(s.Payments(3)...)
	s.Wait(time.Hour)
	s.Deliver(s.Payment())
	orders := map[string]bool{}
	for _, plan := range InEveryOrder(s.Plan(), nil) {
		order := ""
		for i, step := range plan.Steps {
			if d, ok := step.(sim.Delivery); ok {
				order += d.Event.ID
				if d.Timing != s.steps[i].(sim.Delivery).Timing {
					t.Fatalf("step %d changed its timing", i)
				}
			}
		}
		orders[order] = true
	}
	if len(orders) != 24 {
		t.Errorf("%d distinct orders of 4 events, want 24", len(orders))
	}
}

func TestLongTimelineKeepsBothEnds(t *testing.T) {
	h := &sim.History{}
	for i := range 100 {
		h.Entries = append(h.Entries, sim.Entry{Kind: sim.NoteEntry, Text: fmt.Sprint(i)})
	}
	moments := timeline(h, 79)
	first, gap, last := moments[0], moments[timelineHead], moments[len(moments)-1]
	if first.Text != "0" || gap.Text != "50 more rows" || last.Text != "79" || !last.Bad {
		t.Errorf("first %+v, gap %+v, last %+v", first, gap, last)
	}
}
