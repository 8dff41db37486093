package exercises

import (
	"bytes"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hookdojo/checker"
	"hookdojo/internal/course/drill"
	"hookdojo/internal/engine/sim"
)

var updateLogs = flag.Bool("update", false, "rewrite the logs of the incident drills")

// An incident is the run of the simulation behind a drill's log.
type incident struct {
	drill string
	// handler is EXERCISE/VARIANT: a name from proof.txt, "starter" or "solution".
	handler  string
	edits    []edit
	faults   []sim.Fault
	scenario func(*checker.Script)
}

func incidents() []incident {
	const minute, hour, day = time.Minute, time.Hour, 24 * time.Hour
	return []incident{{
		drill: "after-the-move", handler: "atomic/solution",
		scenario: func(s *checker.Script) {
			s.Retries = s.Retries[:1]
			s.Deliver(s.Payments(2)...)
			s.Wait(20 * minute)
			s.Do(sim.Restart{Secret: s.NewSecret()})
			s.Deliver(s.Payments(2)...)
		},
	}, {
		drill: "unlucky-buyers", handler: "atomic/solution",
		scenario: func(s *checker.Script) {
			s.Retries = s.Retries[:1]
			s.Relay = func(r *sim.Request, _ sim.Delivery) {
				r.Body = bytes.ReplaceAll(r.Body, []byte(`\u00e9`), []byte("é"))
			}
			for _, name := range []string{"Ann Lee", "Renée Bé", "Maximilian Featherstonehaugh-Smith", "José Paz"} {
				payment := s.Payment(func(d checker.Draft) { d.Object["description"] = "Books for " + name })
				payment.Body = bytes.ReplaceAll(payment.Body, []byte("é"), []byte(`\u00e9`))
				s.Deliver(payment)
			}
		},
	}, {
		drill: "nothing-changed", handler: "atomic/solution",
		scenario: func(s *checker.Script) {
			s.Retries = s.Retries[:1]
			// The world's clock is the shop's, and the provider's gains on it.
			s.Compose = func(r *sim.Request, _ *sim.Event, _ []*sim.Attempt) {
				r.Now = r.Now.Add(281*time.Second + r.Now.Sub(s.Epoch)/day*8*time.Second)
				r.Stamp = r.Scheme.Stamp(r.Now)
			}
			for range 4 {
				s.Deliver(s.Payment())
				s.Wait(day)
			}
		},
	}, {
		drill: "generous-morning", handler: "dedupe/starter",
		edits: []edit{{
			"return shop.Credit(ctx, env.DB, payment.Metadata.OrderID, payment.Amount)",
			`if err := shop.Credit(ctx, env.DB, payment.Metadata.OrderID, payment.Amount); err != nil { return err }
			log.Printf("%s sending the receipt", event.ID)
			return env.Mail.Send(context.WithoutCancel(ctx), shop.Receipt{OrderID: payment.Metadata.OrderID, To: payment.ReceiptEmail})`,
		}},
		scenario: func(s *checker.Script) {
			s.Retries, s.MailLatency = s.Retries[:2], 14*time.Second
			s.Deliver(s.Payment())
		},
	}, {
		drill: "free-subscription", handler: "ordering/starter",
		scenario: func(s *checker.Script) {
			life := s.Subscription(time.Second, "trialing", "active", "canceled")
			s.Deliver(life[0])
			s.Outage(sim.Database, 5*time.Second)
			s.Deliver(life[1])
			s.Do(sim.Delivery{Event: life[2], Timing: sim.AtOnce, Delay: 12 * time.Second})
		},
	}, {
		drill: "quiet-hour", handler: "atomic/solution",
		scenario: func(s *checker.Script) {
			s.Retries = []time.Duration{minute, 10 * minute}
			s.Deliver(s.Payment())
			s.Do(sim.Restart{Down: hour, Refused: s.Payments(2)})
			s.Deliver(s.Payment())
		},
	}, {
		drill: "helpful-support", handler: "dedupe/swept-too-soon-by-requests",
		scenario: func(s *checker.Script) {
			payment := s.Payment()
			s.Deliver(payment)
			s.Wait(2 * day)
			s.Restart()
			s.Deliver(payment)
			s.Wait(7 * day)
			s.Deliver(s.Payment(), payment)
		},
	}, {
		drill: "second-helping", handler: "dedupe/seen-set-in-memory",
		scenario: func(s *checker.Script) {
			older, newer := s.Payment(), s.Payment()
			s.Deliver(older)
			s.Wait(6 * hour)
			s.Deliver(older, newer)
			s.Restart()
			s.Deliver(newer)
		},
	}, {
		drill: "one-in-a-thousand", handler: "dedupe/look-up-then-insert",
		scenario: func(s *checker.Script) {
			calm, raced := s.Payment(), s.Payment()
			s.Deliver(calm, calm)
			s.DeliverAtOnce(raced, raced)
			s.Deliver(raced)
		},
	}, {
		drill: "green-dashboard", handler: "atomic/starter",
		faults:   []sim.Fault{{Kind: sim.CrashBefore, Site: "INSERT INTO ledger (order_id, cents) VALUES (?, ?)", Skip: 1}},
		scenario: func(s *checker.Script) { s.Deliver(s.Payments(3)...) },
	}, {
		drill: "long-tail", handler: "replay/window-on-event-creation",
		scenario: func(s *checker.Script) {
			s.Retries = []time.Duration{10 * minute, hour}
			s.Deliver(s.Payment())
			s.Outage(sim.Database, minute)
			s.Deliver(s.Payment())
			s.Deliver(s.Payment(func(d checker.Draft) { d.Envelope["created"] = s.Epoch.Add(70 * minute).Unix() }))
		},
	}, {
		drill: "healed-itself", handler: "rotate/only-last-v1",
		scenario: func(s *checker.Script) {
			s.Retries = []time.Duration{hour, 24 * hour}
			old, fresh := s.Secret, s.NewSecret()
			s.Relay = func(r *sim.Request, _ sim.Delivery) {
				secrets := []string{fresh, old}
				if r.Now.Sub(s.Epoch) > day {
					secrets = secrets[:1]
				}
				checker.SignedWith(secrets...)(r)
			}
			s.Deliver(s.Payment())
			s.Do(sim.Restart{Secret: fresh})
			s.Deliver(s.Payment())
		},
	}, {
		drill: "half-paid", handler: "dedupe/keyed-on-order",
		scenario: func(s *checker.Script) {
			first := s.Payment()
			s.Deliver(first)
			s.Wait(hour)
			s.Deliver(s.PaymentLike(first), s.Payment())
		},
	}}
}

// buildIncident builds the handler behind an access log.
func buildIncident(t *testing.T, pool *bundlePool, in incident) built {
	name, kind, _ := strings.Cut(in.handler, "/")
	e, _ := Find(name)
	variants := append(variantsOf(t, e), &variant{name: "starter", from: name + "/starter"})
	i := slices.IndexFunc(variants, func(v *variant) bool { return v.name == kind })
	if i < 0 {
		t.Fatalf("%s/proof.txt has no %s", name, kind)
	}
	v := variants[i]
	v.edits = slices.Concat(v.edits, in.edits, []edit{{"func New(", accessLog + "func newHandler("}})
	return pool.join(e, v.source(t, e)).await(t)
}

func TestDrillLogsComeFromTheSimulation(t *testing.T) {
	all := incidents()
	if !slices.EqualFunc(all, drill.All(), func(in incident, d drill.Drill) bool { return in.drill == d.Name }) {
		t.Fatal("each drill needs an incident, in the same order")
	}
	if testing.Short() {
		t.Skip("builds ten handlers")
	}
	byHandler := map[string][]incident{}
	for _, in := range all {
		byHandler[in.handler] = append(byHandler[in.handler], in)
	}
	var pool bundlePool
	for _, handler := range slices.Sorted(maps.Keys(byHandler)) {
		group := byHandler[handler]
		t.Run(handler, func(t *testing.T) {
			b := buildIncident(t, &pool, group[0])
			for _, in := range group {
				compareLog(t, in.drill, incidentLog(b.play(in)))
			}
		})
	}
}

func (b built) play(in incident) *sim.History {
	script := checker.NewScript(checker.DefaultSeed, in.drill, 0)
	script.Epoch = script.Epoch.Truncate(24 * time.Hour).Add(9 * time.Hour)
	script.Args = []string{b.arg}
	in.scenario(script)
	plan := script.Plan()
	plan.Faults = in.faults
	h, err := sim.Run(b.Context(), b.program, plan)
	if err != nil {
		b.Fatal(err)
	}
	if h.Halt != nil {
		b.Fatalf("%s: %s", in.drill, h.Halt.Reason)
	}
	return h
}

func compareLog(t *testing.T, name, got string) {
	file := filepath.Join("..", "internal", "course", "drill", "logs", name+".txt")
	if *updateLogs {
		if err := os.WriteFile(file, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, _ := os.ReadFile(file); got != strings.ReplaceAll(string(want), "\r\n", "\n") {
		t.Errorf("%s is out of date. Run this test with -update, and see that the drill still fits:\n%s", file, got)
	}
}
