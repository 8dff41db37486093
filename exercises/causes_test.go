package exercises

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
)

// checkEdited grades an exercise's solution after edits.
func checkEdited(t *testing.T, name string, edits ...edit) checker.Result {
	t.Helper()
	e, _ := Find(name)
	slip := variant{from: name + "/solution", edits: edits}
	files := tree{e.Dir() + "/handler.go": string(slip.source(t, e))}
	result, err := e.Check(t.Context(), files.fs(), checker.Options{Seed: checker.DefaultSeed})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func failuresOfEdited(t *testing.T, name string, edits ...edit) []checker.Outcome {
	t.Helper()
	result := checkEdited(t, name, edits...)
	failed := slices.DeleteFunc(slices.Clone(result.Checks), func(o checker.Outcome) bool { return o.Failure == nil })
	if len(failed) == 0 {
		t.Fatalf("got %q; want a failed check", firstComplaint(result))
	}
	return failed
}

func TestTheCauseIsSaidFirst(t *testing.T) {
	depth.NeedsFull(t)
	for _, c := range []struct {
		exercise, want string
		edits          []edit
	}{
		{"atomic", "ran outside your open transaction", []edit{{"shop.Credit(ctx, tx,", "shop.Credit(ctx, env.DB,"}}},
		{"atomic", "A transaction was left open", []edit{{"defer tx.Rollback()", ""}, {"env.DB.BeginTx(ctx, nil)", "env.DB.Begin()"}}},
		{"atomic", "rows that were left open", []edit{{"tx, err := env.DB.BeginTx", "env.DB.SetMaxOpenConns(1); env.DB.Query(`SELECT 1`); tx, err := env.DB.BeginTx"}}},
		{"atomic", "The amount is wrong", []edit{{"payment.Amount)", "payment.Amount/100)"}}},
		{"async", "Your own timeout ended the mail call", []edit{{"if err := env.Mail.Send", "ctx, stop := context.WithTimeout(ctx, 3*time.Second); defer stop(); if err := env.Mail.Send"}}},
		{"worker", "a later retry would have worked", []edit{{"firstDelay << (attempts - 1)", "time.Second"}}},
		{"send", "Your own timeout hung up", []edit{{"15*time.Second", "2*time.Second"}}},
		{"send", "Keep env.Client.Transport", []edit{{"s.Client.Do(request)", "(&http.Client{Transport: &http.Transport{}}).Do(request)"}}},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			first := failuresOfEdited(t, c.exercise, c.edits...)[0]
			lead := cmp.Or(first.Failure.Cause, first.Message)
			if !strings.Contains(lead, c.want) || !strings.HasPrefix(first.Message, lead) || first.Failure.Rule == "" {
				t.Errorf("%s gave the rule %q and said %q", first.ID, first.Failure.Rule, first.Message)
			}
		})
	}
}

func TestOneSlipIsExplainedOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a build")
	}
	t.Parallel()
	failed := failuresOfEdited(t, "verify", edit{"body, ok := readBody(w, r)", "io.ReadAll(r.Body); body, ok := readBody(w, r)"})
	if len(failed) < 5 || !strings.Contains(failed[0].Failure.Cause, "body was already used up") {
		t.Fatalf("%d checks failed, the first with %q", len(failed), failed[0].Message)
	}
	for _, later := range failed[1:] {
		if later.Failure.SameAs != failed[0].ID || later.Failure.Why != failed[0].Failure.Why {
			t.Errorf("%s is not folded into %s: %s", later.ID, failed[0].ID, later.Message)
		}
	}
}

func TestAFailureShowsTrueTimes(t *testing.T) {
	depth.NeedsFull(t)
	t.Parallel()
	const ticks = "go func() { for { began := time.Now(); time.Sleep(4 * time.Second); log.Println(`slept`, time.Since(began).Round(time.Second)) } }(); "
	failure := failuresOfEdited(t, "async", edit{"go work(env)", ticks})[0].Failure
	sleeps := regexp.MustCompile(`slept (\S+)`).FindAllStringSubmatch(failure.Output, -1)
	if len(sleeps) < 10 || slices.ContainsFunc(sleeps, func(m []string) bool { return m[1] != "4s" }) {
		t.Errorf("want many sleeps, all of 4s, in\n%s", failure.Output)
	}
}

func TestAMeasuredWaitIsTheCodesOwn(t *testing.T) {
	depth.NeedsFull(t)
	t.Parallel()
	said := failuresOfEdited(t, "retry", edit{"0.8 + 0.4*mathrand.Float64()", "1"})[0].Message
	if !regexp.MustCompile(`100\.\d% to 100\.\d%`).MatchString(said) {
		t.Errorf("waits with no jitter are not shown as 100%%: %s", said)
	}
}
