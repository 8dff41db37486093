package checker

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"hookdojo/internal/engine/sandbox"
	"hookdojo/internal/engine/sim"
)

// forgetful remembers its last 20 events, prints the secret when a call fails,
// marks and credits in one Exec with no transaction, and never asks why its rows ended.
const forgetful = `package p
import ("dojo/shop"; "encoding/json"; "log"; "net/http")
func New(env shop.Env) (http.Handler, error) {
	_, err := env.DB.Exec("CREATE TABLE IF NOT EXISTS seen (id PRIMARY KEY)")
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var e struct{ ID string; Data struct{ Object struct{ Amount int32; Metadata struct{ Order_ID string } } } }
		json.NewDecoder(r.Body).Decode(&e)
		rows, err := env.DB.Query("SELECT id FROM seen ORDER BY rowid DESC LIMIT 20")
		for err == nil && rows.Next() {
			var id string
			if rows.Scan(&id); id == e.ID { rows.Close(); return }
		}
		if err == nil {
			_, err = env.DB.Exec("REPLACE INTO seen VALUES (?); INSERT INTO ledger VALUES (?, ?)", e.ID, e.Data.Object.Metadata.Order_ID, e.Data.Object.Amount)
		}
		if err != nil { log.Print(env.Secret, err); w.WriteHeader(500) }
	}), err
}`

func gradeForgetful(t *testing.T, suite Suite, only string) Result {
	t.Helper()
	if testing.Short() {
		t.Skip("needs a build")
	}
	suite.Name, suite.Role = "demo", sandbox.Receiver()
	result, err := suite.Grade(t.Context(), fstest.MapFS{"p/handler.go": {Data: []byte(forgetful)}}, "p", Options{Seed: 1, Only: only})
	if err != nil || result.Status == Error {
		t.Fatalf("%+v, %v", result, err)
	}
	return result
}

func onePayment(s *Script) { s.Deliver(s.Payment()) }

func TestSearchFindsWhatNamedScenariosMiss(t *testing.T) {
	repeatAfter := func(others int) func(*Script) {
		return func(s *Script) {
			first := s.Payment()
			s.Deliver(first)
			s.Flood(s.Payments(others))
			s.Deliver(first)
		}
	}
	keepsSecret := func(h *sim.History) *Violation {
		if strings.Contains(string(h.Output), h.Setup.Secret) {
			return Violated("It printed the secret.")
		}
		return nil
	}
	suite := Suite{Checks: []Check{
		{ID: "generated/elsewhere", Scenario: onePayment, Generated: []Generator{{Write: repeatAfter(200), OnlyIn: "another"}}},
		{ID: "generated/flood", Scenario: repeatAfter(2), Generated: Generate(nil, repeatAfter(200))},
		{ID: "fault/between-statements", Scenario: onePayment, Search: []Variation{WhileServing(AtEveryStep(sim.CrashBefore))}},
		{ID: "fault/between-rows", Scenario: repeatAfter(2), Search: []Variation{AtEveryStep(sim.FailAtLaterRow)}},
		{ID: "outage/passes", Scenario: func(s *Script) { s.Outage(sim.Database, time.Minute); onePayment(s) }},
		{ID: "always/secret", Scenario: onePayment, Always: []Rule{keepsSecret}},
	}}
	result := gradeForgetful(t, suite, "")
	var statuses []Status
	for _, outcome := range result.Checks {
		statuses = append(statuses, outcome.Status)
	}
	if want := []Status{Passed, Failed, Failed, Failed, Passed, Failed}; !slices.Equal(statuses, want) {
		t.Fatalf("got %v, want %v", statuses, want)
	}
	if rows := result.Checks[1].Failure.Timeline; len(rows) > 16 || !slices.ContainsFunc(rows, func(m Moment) bool { return strings.HasPrefix(m.Text, "32 more deliveries") }) {
		t.Errorf("the flood was not shrunk and folded: %+v", rows)
	}
	if alone := gradeForgetful(t, suite, "always/secret"); alone.Status != Failed {
		t.Error("--only does not look at the histories of other checks")
	}
}

func TestAdviceWarnsOnlyOnceAllHasPassed(t *testing.T) {
	large := func(s *Script) { s.Deliver(s.Payment(func(d Draft) { d.Pay(d.OrderID, 1<<40, d.Email) })) }
	suite := Suite{
		Checks: []Check{{ID: "payment/plain", Scenario: onePayment}},
		Advice: []Check{{ID: "advice/heeded", Scenario: onePayment}, {ID: "advice/large", Scenario: large}},
	}
	result := gradeForgetful(t, suite, "")
	if result.Status != Passed || result.Score != 1 || result.MaxScore != 1 || len(result.Checks) != 2 {
		t.Fatalf("%+v", result)
	}
	if warning := result.Checks[1]; warning.ID != "advice/large" || warning.Status != Warning || len(warning.Failure.Timeline) == 0 {
		t.Errorf("%+v", warning)
	}
	suite.Checks[0].Scenario = large
	if result := gradeForgetful(t, suite, ""); result.Status != Failed || len(result.Checks) != 1 {
		t.Errorf("%+v", result)
	}
}

func TestChecksThatAreAskedForFirstStartEarly(t *testing.T) {
	search := []Variation{AtRandom}
	checks := []Check{{ID: "a", Search: search}, {ID: "b", Search: search}, {ID: "c"}, {ID: "d", Search: search}, {ID: "e"}}
	if got, want := startingOrder(checks, nil), []int{0, 2, 4, 3, 1}; !slices.Equal(got, want) {
		t.Errorf("by default: %v, want %v", got, want)
	}
	if got, want := startingOrder(checks, []string{"e", "b", "unknown"}), []int{0, 1, 4, 2, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
