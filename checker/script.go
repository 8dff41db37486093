package checker

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"hookdojo/internal/engine/scheme"
	"hookdojo/internal/engine/sim"
)

// A Script writes one scenario. Everything that it makes up comes from the seed.
type Script struct {
	sim.Setup
	Rand *rand.Rand
	// Remembers is how much later an event can come again.
	Remembers time.Duration
	// Dialect, if set, stands in for the usual provider's secrets and events.
	Dialect Dialect

	steps             []sim.Step
	elapsed           time.Duration // roughly, for the creation times of events
	names, lowerNames map[string]bool
}

// A Dialect lets scenarios that were written for the usual provider be played as another.
type Dialect interface {
	// Secret makes up a secret from this many random bytes.
	Secret(s *Script, size int) string
	// Translate gives a draft's event its type and its body.
	Translate(Draft)
}

// NewScript begins a scenario. Scripts that differ in seed, checkID or sample make up different things.
func NewScript(seed uint64, checkID string, sample int) *Script {
	// Each check draws on its own, so adding one changes no other.
	stream := fnv.New64a()
	stream.Write([]byte(checkID))
	s := &Script{Rand: rand.New(rand.NewPCG(seed, stream.Sum64()+uint64(sample))), names: map[string]bool{}, lowerNames: map[string]bool{}}
	const minute, hour = time.Minute, time.Hour
	s.Remembers = 30 * 24 * hour
	s.Setup = sim.Setup{
		Seed:        s.Rand.Uint64(),
		RuntimeSeed: seed,
		Epoch:       time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC).Add(s.Between(0, 300*24*hour)),
		Scheme:      scheme.Stripe(),
		Secret:      s.NewSecret(),
		URL:         "https://shop.example/webhooks",
		Timeout:     10 * time.Second,
		Retries:     []time.Duration{30 * time.Second, minute, 2 * minute, 5 * minute, 10 * minute, 30 * minute, hour, 3 * hour, 6 * hour, 12 * hour, 24 * hour, 24 * hour},
		MailLatency: s.Between(80*time.Millisecond, 200*time.Millisecond),
		Grace:       15 * minute,
	}
	return s
}

// NewScript is [NewScript] with what the suite prepares for every scenario.
func (s Suite) NewScript(seed uint64, checkID string, sample int) *Script {
	script := NewScript(seed, checkID, sample)
	if s.Prepare != nil {
		s.Prepare(script)
	}
	return script
}

// Plan returns the scenario as written so far.
func (s *Script) Plan() sim.Plan { return sim.Plan{Setup: s.Setup, Steps: s.steps} }

// Between draws a duration from low up to high.
func (s *Script) Between(low, high time.Duration) time.Duration {
	return low + time.Duration(s.Rand.Int64N(int64(high-low)))
}

// Name makes up an id: prefix, then length letters and digits. No two are the
// same, and they do not sort by age.
func (s *Script) Name(prefix string, length int) string {
	const alphabet = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"
	for {
		name := []byte(prefix)
		for range length {
			name = append(name, alphabet[s.Rand.IntN(len(alphabet))])
		}
		if !s.names[string(name)] {
			s.names[string(name)] = true
			return string(name)
		}
	}
}

// LowerName is [Script.Name] in lower case, as for a host.
func (s *Script) LowerName(prefix string, length int) string {
	for {
		if name := strings.ToLower(s.Name(prefix, length)); !s.lowerNames[name] {
			s.lowerNames[name] = true
			return name
		}
	}
}

// NewSecret makes up a signing secret.
func (s *Script) NewSecret() string {
	if s.Dialect != nil {
		return s.Dialect.Secret(s, 32)
	}
	return s.Name("whsec_", 32)
}

// Do adds any step.
func (s *Script) Do(step sim.Step) { s.steps = append(s.steps, step) }

// Deliver has the provider deliver each event in turn. Each deserves a 2xx.
func (s *Script) Deliver(events ...*sim.Event) {
	for _, event := range events {
		s.Do(sim.Delivery{Event: event})
	}
}

// DeliverAs delivers a genuine event in some unusual way. The label completes "a delivery ...".
func (s *Script) DeliverAs(label string, event *sim.Event, edit func(*sim.Request)) {
	s.Do(sim.Delivery{Event: event, Label: label, Edit: edit})
}

// DeliverAtOnce sends the events in the same instant, spread over the replicas.
func (s *Script) DeliverAtOnce(events ...*sim.Event) {
	for i, event := range events {
		delivery := sim.Delivery{Event: event, Replica: i, Timing: sim.AtOnce}
		if i == 0 {
			delivery.Timing = sim.InTurn
		}
		s.Do(delivery)
	}
}

// DeliverOverlapping sends second, to the last replica, while the work on
// first is held up. It needs a search that stalls.
func (s *Script) DeliverOverlapping(first, second *sim.Event) {
	s.Deliver(first)
	s.Do(sim.Delivery{Event: second, Replica: 1, Timing: sim.DuringStall})
}

// Flood delivers a great many events in quick succession.
func (s *Script) Flood(events []*sim.Event) { s.Do(sim.Flood{Events: events}) }

// Pick draws one of the choices.
func Pick[T any](s *Script, choices ...T) T { return choices[s.Rand.IntN(len(choices))] }

// Shuffled returns the items in a random order.
func Shuffled[T any](s *Script, items []T) []T {
	items = slices.Clone(items)
	s.Rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

// Scatter delivers the events as a provider might: in turn or on each other's
// heels, to any replica, with now and then a restart or a wait of up to maxWait.
func (s *Script) Scatter(events []*sim.Event, maxWait time.Duration) {
	for _, event := range events {
		delivery := sim.Delivery{Event: event, Replica: s.Rand.IntN(max(s.Replicas, 1))}
		switch roll := s.Rand.IntN(20); {
		case roll < 9:
			delivery.Timing = sim.AtOnce
			delivery.Delay = s.Between(0, 4*time.Millisecond)
		case roll == 9:
			s.Restart()
		case roll == 10:
			s.Wait(s.Between(time.Second, maxWait))
		}
		s.Do(delivery)
	}
}

// Forge sends a new payment that edit has made unworthy. It must be rejected.
func (s *Script) Forge(label string, edit func(*sim.Request)) {
	s.Do(sim.Delivery{Event: s.Payment(), Want: sim.Reject, Label: label, Edit: edit})
}

// Wait lets time pass.
func (s *Script) Wait(d time.Duration) {
	s.elapsed += d
	s.Do(sim.Wait{For: d})
}

// Restart stops the processes while they are idle, and starts them again.
func (s *Script) Restart() { s.Do(sim.Restart{}) }

// Outage takes a service down while the next steps go on.
func (s *Script) Outage(of sim.Service, d time.Duration) { s.Do(sim.Outage{Of: of, For: d}) }
