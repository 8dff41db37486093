package sandbox

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"hookdojo/internal/engine/guest"
)

// A Place is a line of the learner's source. The zero Place is unknown.
type Place struct {
	File string
	Line int
}

func (p Place) String() string { return p.File + ":" + strconv.Itoa(p.Line) }

var stackFrame = regexp.MustCompile(`(?m)^\t` + guest.Module + `/(.{1,200}\.go):(\d+)`)

// PlaceIn returns the innermost line of the learner's in a Go stack trace.
func PlaceIn(stack string) Place {
	if places := placesIn(stack); len(places) > 0 {
		return places[0]
	}
	return Place{}
}

// OwnFrames reduces a Go stack trace to the learner's lines, innermost first.
func OwnFrames(stack string) string {
	var frames strings.Builder
	for _, place := range placesIn(stack) {
		frames.WriteString("    at " + place.String() + "\n")
	}
	return frames.String()
}

func placesIn(stack string) []Place {
	var places []Place
	for _, frame := range stackFrame.FindAllStringSubmatch(stack, 100) {
		if !strings.HasPrefix(frame[1], "shop/") && !strings.HasPrefix(frame[1], guest.Private+"/") {
			line, _ := strconv.Atoi(frame[2])
			places = append(places, Place{frame[1], line})
		}
	}
	return places
}

// An Origin says what a goroutine is for.
type Origin struct {
	Serving bool // it is the handler of Request
	Request int
	InNew   bool
	Place   Place // the outermost line of the learner's, which is its go statement if it has one
}

var servedRequest = regexp.MustCompile(`/bridge\.serveRequest\(0x([0-9a-f]{1,7})\b`)

// OriginOf reads the stack trace of one goroutine.
func OriginOf(stack string) Origin {
	var origin Origin
	if places := placesIn(stack); len(places) > 0 {
		origin.Place = places[len(places)-1]
	}
	stack, _, _ = strings.Cut(stack, "\ncreated by ")
	if match := servedRequest.FindStringSubmatch(stack); match != nil {
		id, _ := strconv.ParseInt(match[1], 16, 0) // it has at most 7 digits
		origin.Serving = true
		origin.Request = int(id)
	}
	origin.InNew = strings.Contains(stack, "/bridge.serve.func")
	return origin
}

// A Wait is a goroutine that is blocked in the learner's code.
type Wait struct {
	Place Place
	On    string // such as "a mutex"
}

// ForAConnection is what a [Wait] is on when the pool of a sql.DB is used up.
const ForAConnection = "a free database connection"

// Stuck reads the stacks of all goroutines, and returns where the handler of
// this request is blocked, or New if it has not returned.
func Stuck(stacks string, request int64) Wait {
	// A trace shows each call's arguments, and the bridge passes the request's id first.
	wanted := regexp.MustCompile(fmt.Sprintf(`/bridge\.(?:serveRequest\(%#x\b|serve\.func)`, request))
	for stack := range strings.SplitSeq(stacks, "\n\n") {
		stack, _, _ = strings.Cut(stack, "\ncreated by ")
		if place := PlaceIn(stack); place.Line > 0 && wanted.MatchString(stack) {
			return Wait{place, blockedOn(stack)}
		}
	}
	return Wait{}
}

func blockedOn(stack string) string {
	for _, sign := range [][2]string{
		{"sql.(*DB).conn(", ForAConnection},
		{"bridge.(*conn).", "the database"},
		{"bridge.(*requestBody).", "the end of the request's body"},
		{"bridge.transport.", "a customer's endpoint"},
		{"bridge.mailer.", "the mail service"},
		{"bridge.provider.", "the provider's API"},
		{"http.(*Server).Serve(", "connections to a server of its own"},
		{"[sync.Mutex", "a mutex"},
		{"[sync.RWMutex", "a mutex"},
		{"[sync.WaitGroup", "a WaitGroup"},
		{"[sync.Cond", "a sync.Cond"},
		{"[sleep", "a sleep"},
		{"[chan send", "a send on a channel"},
		{"[chan receive", "a receive from a channel"},
		{"[select", "a select"},
	} {
		if strings.Contains(stack, sign[0]) {
			return sign[1]
		}
	}
	return "something that never comes"
}
