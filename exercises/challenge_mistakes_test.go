package exercises

import (
	"fmt"
	"testing"

	"hookdojo/checker"
	"hookdojo/internal/dev/depth"
	"hookdojo/internal/engine/providerfile"
)

// A slipInAChallenge is an edit of the solver, as a regular expression, that must fail a check for any provider that suits.
type slipInAChallenge struct {
	name, level, fails string
	suits              func(providerfile.File) bool // nil for all
	edit               edit
}

func slipsInAChallenge() []slipInAChallenge {
	type file = providerfile.File
	batches := func(f file) bool { return f.Event.Batch != "" }
	decimal := func(f file) bool { return f.Payment.AmountAs == providerfile.DecimalText }
	fetches := func(f file) bool { return f.Subscription.Version == "" }
	const comparison, lower, once = `hmac.Equal\(.*want\)\)`, "signatures", "idempotency"
	return []slipInAChallenge{
		{"compared with ==", lower, "timing/constant-time", nil, edit{comparison, `signature == want`}},
		{"only the start compared", lower, "timing/constant-time", nil, edit{comparison, `len(signature) == len(want) && hmac.Equal([]byte(signature[:40]), []byte(want[:40]))`}},
		{"a part is enough", lower, "forged/short-signature", nil, edit{comparison, `hmac.Equal([]byte(signature), []byte(want[:min(len(want), len(signature))]))`}},
		{"only the first signature", lower, "rotate/any-position", nil, edit{`range signatures`, `range signatures[:min(1, len(signatures))]`}},
		{"any version", lower, "rotate/only-v1", nil, edit{`signatures = append\(signatures, value\)\s+}`, `_ = value }; signatures = append(signatures, entry[strings.IndexAny(entry, "=,:")+1:])`}},
		{"the usual window", lower, "replay/stale", nil, edit{`Since\(signed\) > \d+`, `Since(signed) > 300`}},
		{"no bound ahead", lower, "replay/future", nil, edit{`\|\| time.Until.*Second`, ``}},
		{"an empty key", lower, "secret/empty", nil, edit{` \|\| len\(key\) == 0`, ``}},
		{"only an empty secret", lower, "secret/only-prefix", func(f file) bool { return f.Key.Form != providerfile.WholeText }, edit{`len\(key\) == 0`, `env.Secret == ""`}},
		{"a set of letters trimmed", lower, "genuine/raw-bytes", func(f file) bool { return f.Key.Form == providerfile.BareText }, edit{`TrimPrefix\(secret`, `TrimLeft(secret`}},
		{"a trimmed body", lower, "genuine/raw-bytes", nil, edit{`genuine\(key, r, body\)`, `genuine(key, r, []byte(strings.TrimSpace(string(body))))`}},
		{"a type by its start", lower, "ack/unknown-type", nil, edit{`kind != (".*")`, `!strings.HasPrefix(kind, $1)`}},
		{"a shared counter", lower, "race/none", nil, edit{`(func genuine.*)`, "var calls int\n$1\ncalls++"}},
		{"the other base64", lower, "genuine/alphabet", func(f file) bool { return f.Signature.Encoding == "base64url" }, edit{`RawURLEncoding`, `RawStdEncoding`}},
		{"a date printed again", lower, "replay/time-zones", func(f file) bool { return f.Timestamp.Unit == providerfile.Date }, edit{`"\{timestamp\}", stamp`, `"{timestamp}", signed.Format(time.RFC3339)`}},
		{"no query", lower, "forged/other-url", func(f file) bool { return f.Scheme().SignsURL }, edit{`RequestURI\(\)`, `Path`}},
		{"the type header trusted", lower, "forged/type-header", func(f file) bool { return f.Delivery.TypeHeader != "" }, edit{`kind := .*`, `kind := ""; for name, values := range r.Header { if strings.HasSuffix(name, "-Event") || strings.HasSuffix(name, "-Topic") { kind = values[0] } }`}},
		{"dollars through a float", lower, "payment/credited", decimal, edit{`whole, decimals, _ :=.*\n.*`, `f, _ := strconv.ParseFloat(amount, 64); amount = strconv.Itoa(int(f * 100))`}},
		{"always two decimals", lower, "payment/credited", decimal, edit{`\(decimals \+ "00"\)\[:2\]`, `decimals`}},
		{"the first of a batch", lower, "batch/every-event", batches, edit{`range events`, `range events[:1]`}},
		{"an error in a batch skipped", once, "batch/crash", batches, edit{`kind, event\); err != nil`, `kind, event); err != nil && len(events) == 1`}},
		{"a batch known by its first", once, "batch/regrouped", batches, edit{`(id := .*)`, `$1; id = strconv.Itoa(len(events)) + id`}},
		{"the attempt's id", once, "duplicate/in-turn", func(f file) bool { return f.Event.ID != "" && f.Delivery.IDHeader != "" }, edit{`id := text.*`, `id := ""; for _, values := range r.Header { if strings.HasPrefix(values[0], "dlv_") { id = values[0] + string(event) } }`}},
		{"known by its bytes", once, "duplicate/in-turn", nil, edit{`(id := .*)`, `$1; id += string(event)`}},
		{"marked outside the transaction", once, "crash/every-step", nil, edit{`(if err := shop.Credit\(ctx, tx)`, `tx.Commit(); if tx, err = env.DB.Begin(); err != nil { return err }; defer tx.Rollback(); $1`}},
		{"forgotten at the start", once, "duplicate/after-restart", nil, edit{`(CREATE TABLE IF NOT EXISTS jobs)`, `DELETE FROM seen; $1`}},
		{"the last to arrive wins", "ordering", "order/every-order", func(f file) bool { return !fetches(f) }, edit{` WHERE excluded.version > versions.version`, ``}},
		{"a fetch written unguarded", "ordering", "order/at-once", fetches, edit{` WHERE excluded.version > versions.version`, ``}},
		{"a fetch where there is no API", "ordering", "order/in-order", func(f file) bool { return !fetches(f) }, edit{`version, err := strconv.*\n.*`, `sub, err := env.Provider.Subscription(ctx, id)`}},
		{"mailed before the answer", "async", "slow/answer-first", nil, edit{`return tx.Commit\(\)`, `defer env.Mail.Send(ctx, shop.Receipt{OrderID: order}); return tx.Commit()`}},
		{"deleted before it is sent", "async", "slow/restart-after-2xx", nil, edit{`(err = env.Mail.Send)`, "env.DB.Exec(`DELETE FROM jobs WHERE id = ?`, id); $1"}},
	}
}

func TestKnownMistakesFailAChallenge(t *testing.T) {
	depth.NeedsFull(t)
	t.Parallel()
	const keysForEach = 2
	var pool bundlePool
	key := 0
	for _, slip := range slipsInAChallenge() {
		for tried := 0; tried < keysForEach; key++ {
			e, f := drawn(t, fmt.Sprint("sample-", key), slip.level)
			if slip.suits != nil && !slip.suits(f) {
				continue
			}
			tried++
			t.Run(fmt.Sprint(slip.name, "/", key), func(t *testing.T) {
				pool.join(e, solve(t, f, slip.level, slip.edit)).await(t).mustFail(checker.Options{Only: slip.fails, Seed: checker.DefaultSeed})
			})
		}
	}
}
