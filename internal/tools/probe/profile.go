package probe

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/base64"
	"encoding/hex"
	"math/rand/v2"
	"time"

	"hookdojo/internal/engine/scheme"
)

// A profile says where a provider keeps the parts of an event that checks change.
type profile struct {
	id         place // empty if the id travels in a header
	kind, time place
	kindHeader string
	// noEventID means that id names a resource, which can have many events.
	noEventID bool
	batches   bool // a body is a list of events
	deadline  time.Duration
}

// A place is a field's name, and how many objects enclose it.
type place struct {
	key   string
	depth int
}

func placeAt(path []string) place {
	if len(path) == 0 {
		return place{}
	}
	return place{path[len(path)-1], len(path)}
}

// assumedDeadline stands in where a provider publishes none.
const assumedDeadline = 10 * time.Second

func profileOf(s scheme.Scheme) profile {
	if shape := s.Shape; shape != nil {
		p := profile{id: placeAt(shape.IDPath), kind: placeAt(shape.TypePath), time: placeAt(shape.TimePath), deadline: shape.Deadline}
		if p.kind.key == "" {
			p.kindHeader = shape.TypeHeader
		}
		return p
	}
	top := func(key string) place { return place{key, 1} }
	switch s.Name {
	case "stripe":
		return profile{id: top("id"), kind: top("type"), time: top("created"), deadline: assumedDeadline}
	case "github":
		return profile{kindHeader: "X-GitHub-Event", time: place{"merged_at", 2}, deadline: 10 * time.Second}
	case "hubspot":
		return profile{id: top("eventId"), kind: top("subscriptionType"), time: top("occurredAt"), batches: true, deadline: 5 * time.Second}
	case "slack":
		return profile{id: top("event_id"), kind: place{"type", 2}, time: top("event_time"), deadline: 3 * time.Second}
	case "twilio":
		return profile{id: top("MessageSid"), noEventID: true, deadline: 15 * time.Second}
	case "sendgrid":
		return profile{id: top("sg_event_id"), kind: top("event"), time: top("timestamp"), batches: true, deadline: assumedDeadline}
	case "shopify":
		return profile{kindHeader: "X-Shopify-Topic", time: top("updated_at"), deadline: 5 * time.Second}
	}
	return profile{kind: top("type"), time: top("timestamp"), deadline: 15 * time.Second}
}

// wrongSecret makes up a secret that the scheme can sign with.
func wrongSecret(s scheme.Scheme, random *rand.Rand) (string, error) {
	key := make([]byte, 32)
	for i := 1; i < len(key); i++ { // the leading zero keeps it below the curve's order
		key[i] = byte(random.Uint32())
	}
	if s.Shape != nil {
		return hex.EncodeToString(key), nil // which is also text, and base64
	}
	if s.Algorithm != scheme.ECDSASHA256 {
		return "whsec_" + base64.StdEncoding.EncodeToString(key), nil
	}
	private, err := ecdsa.ParseRawPrivateKey(elliptic.P256(), key)
	if err != nil {
		return "", err
	}
	der, err := x509.MarshalECPrivateKey(private)
	return base64.StdEncoding.EncodeToString(der), err
}
