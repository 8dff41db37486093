package probe

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"time"

	"hookdojo/internal/engine/sim"
	"hookdojo/internal/tools/sample"
)

// placeholder, in a user's event, is replaced by the event's id.
const placeholder = "{{id}}"

type event struct {
	sample.Event
	fact  *sim.Event // the same event, as a history knows it
	hasID bool       // a receiver can tell a second copy by its id
	tries int
}

// newEvent returns an event with an id that no run has used.
func (p *prober) newEvent() *event { return p.eventOf(p.Sample.Type) }

func (p *prober) eventOf(kind string) *event {
	fresh := func() sample.Event {
		return sample.New(p.Scheme, sample.Choice{Type: kind, APIVersion: p.Sample.APIVersion}, time.Now())
	}
	e := &event{Event: fresh()}
	e.hasID = p.Scheme.IDHeader != "" || bytes.Contains(e.Body, []byte(e.ID))
	if p.Event != nil {
		e.Event = e.WithBody(bytes.ReplaceAll(p.Event, []byte(placeholder), []byte(e.ID)))
		for name := range e.Header { // those that say what the body is
			if value := p.EventHeader.Get(name); value != "" {
				e.Header.Set(name, value)
			}
		}
		next := e.ID
		isJSON := json.Valid(e.Body)
		e.Body, e.hasID = rewrite(e.Body, p.profile.id, func(old []byte) []byte {
			id := next
			next = fresh().ID // for the next member of a batch
			if _, err := strconv.ParseUint(id, 10, 64); isJSON && (old[0] == '"' || err != nil) {
				id = strconv.Quote(id)
			}
			return []byte(id)
		})
		e.hasID = e.hasID || p.Scheme.IDHeader != ""
	}
	e.Header.Set("User-Agent", "hookdojo-probe")
	maps.Copy(e.Header, p.Header.Clone())
	e.fact = &sim.Event{ID: e.ID, Type: "the event"}
	return e
}

// sibling returns another event about the same object as e.
func (p *prober) sibling(e *event) *event {
	other := p.newEvent()
	if p.Scheme.IDHeader != "" {
		other.Body = e.Body
		return other
	}
	ids := find(other.Body, p.profile.id)
	other.Body, _ = rewrite(e.Body, p.profile.id, func([]byte) (id []byte) {
		id = other.Body[ids[0].start:ids[0].end]
		ids = ids[1:]
		return id
	})
	return other
}

// joined returns one batch with the members of both, if both are lists.
func joined(first, second []byte) (batch []byte, areLists bool) {
	start, isOpen := bytes.CutSuffix(bytes.TrimSpace(first), []byte("]"))
	end, continues := bytes.CutPrefix(bytes.TrimSpace(second), []byte("["))
	batch = slices.Concat(start, []byte(","), end)
	return batch, isOpen && continues && json.Valid(batch)
}

// backdate moves the time at which e happened, and reports whether it has one.
func (e *event) backdate(at place, by time.Duration) bool {
	const firstMillisecondTime = 1e11 // as seconds, it would be in the year 5138
	moved := false
	e.Body, _ = rewrite(e.Body, at, func(old []byte) []byte {
		var date time.Time
		if count, err := strconv.ParseInt(string(old), 10, 64); err == nil {
			unit := time.Second
			moved = true
			if count >= firstMillisecondTime {
				unit = time.Millisecond
			}
			return strconv.AppendInt(nil, count-int64(by/unit), 10)
		} else if json.Unmarshal(old, &date) == nil && !date.IsZero() {
			moved = true
			return strconv.AppendQuote(nil, date.Add(-by).Format(time.RFC3339))
		}
		return old
	})
	return moved
}

// withField adds a field to a form, or to the first object of a JSON body.
func withField(body []byte, jsonField, formField string) []byte {
	if !json.Valid(body) {
		return slices.Concat(body, []byte("&"+formField))
	}
	before, after, found := bytes.Cut(body, []byte("{"))
	if !found {
		return slices.Concat(body, []byte(" "))
	}
	if !bytes.HasPrefix(bytes.TrimSpace(after), []byte("}")) {
		jsonField += ","
	}
	return slices.Concat(before, []byte("{"+jsonField), after)
}

// rewrite replaces each value at a place, and keeps every other byte.
func rewrite(body []byte, at place, replace func(old []byte) []byte) (changed []byte, found bool) {
	kept := 0
	for _, s := range find(body, at) {
		changed = append(append(changed, body[kept:s.start]...), replace(body[s.start:s.end])...)
		kept = s.end
		found = true
	}
	return append(changed, body[kept:]...), found
}

type span struct{ start, end int }

// find returns where the plain values at a place are, in JSON or else in a form.
func find(body []byte, at place) (spans []span) {
	if at.key == "" {
		return nil
	}
	if !json.Valid(body) {
		start := 0
		for field := range bytes.SplitSeq(body, []byte("&")) {
			if value, ok := bytes.CutPrefix(field, []byte(at.key+"=")); ok && len(value) > 0 {
				spans = append(spans, span{start + len(field) - len(value), start + len(field)})
			}
			start += len(field) + 1
		}
		return spans
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	for depth, wanted := 0, false; ; {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		if err != nil { // the end, since the body is valid
			return spans
		}
		end := int(decoder.InputOffset())
		switch _, nests := token.(json.Delim); {
		case token == json.Delim('{'):
			depth++
		case token == json.Delim('}'):
			depth--
		case wanted && !nests:
			spans = append(spans, span{end - len(bytes.TrimLeft(body[start:end], ": \t\r\n")), end})
		}
		wanted = depth == at.depth && token == at.key && bytes.HasPrefix(bytes.TrimSpace(body[end:]), []byte(":"))
	}
}
