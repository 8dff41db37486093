package probe

import (
	"fmt"
	"slices"

	"hookdojo/internal/engine/scheme"
)

const batchID = "genuine/batch"

// A check has the id of the course's check of the same thing, if there is one.
type check struct {
	id, rule, why, lesson string
	stage                 stage
	play                  func(*trial)
	// inAnyCase are forgeries that are sent even if the genuine delivery was refused, since a 2xx for one is still proof.
	inAnyCase func(*trial) []forgery
}

// A stage says when a check is played.
type stage int

const (
	counting  stage = iota - 1 // it waits for its effects
	answering                  // it judges only answers
	reviewing                  // it sends nothing, and judges what the others saw
)

// checks returns the checks in the order in which they are reported.
func checks(s scheme.Scheme) []check {
	all := []check{{
		id: acceptedID, rule: "A genuine delivery gets a 2xx.",
		why:    "Any other answer is a failed delivery, and the provider gives up in the end.",
		lesson: "debugging#when-the-signature-fails", stage: counting, play: (*trial).genuine,
	}, {
		id: effectID, rule: "An accepted event has an effect.",
		why:    "After a 2xx the provider never sends the event again. Work that is not done by then is lost.",
		lesson: "async#store-acknowledge-work", stage: counting, play: (*trial).calibrate,
	}, {
		id: batchID, rule: "Every event of a batch has its effect.",
		why:    "A batch usually holds one event while you test, and many on a busy day. One 2xx acknowledges them all.",
		lesson: "providers#hubspot", stage: counting, play: (*trial).batch,
	}, {
		id: rawBytesID, rule: "Odd spacing does not spoil a genuine delivery.",
		why:    "The provider signs bytes, not meaning. Parse or tidy the body first, and some real events will look forged.",
		lesson: "signatures#the-raw-body", play: (*trial).rawBytes,
	}, {
		id: noSignatureID, rule: "A delivery with no signature is rejected.",
		why:    "A check that runs only when the header is there stops nobody. A forger leaves the header out.",
		lesson: "signatures#forgery", play: rejecting((*trial).unsigned), inAnyCase: (*trial).unsigned,
	}, {
		id: wrongSecretID, rule: "A signature by another secret is rejected.",
		why:    "Anyone can find your URL and copy the provider's headers. Only the signature takes the secret.",
		lesson: "signatures#forgery", play: rejecting((*trial).wronglySigned), inAnyCase: (*trial).unsetSecrets,
	}, {
		id: changedID, rule: "A body changed after signing is rejected.",
		why:    "A signature that does not cover every byte lets a forger keep a real header and write their own amount.",
		lesson: "signatures#the-raw-body", play: rejecting((*trial).changed),
	}, {
		id: "forged/malformed", rule: "A malformed signature is rejected, without a 5xx.",
		why:    "Strangers write this header. They will cut it short and fill it with nonsense.",
		lesson: "signatures#traps", play: rejecting((*trial).malformed),
	}, {
		id: "forged/tells-nothing", rule: "No answer holds the secret or a right signature.",
		why:    "An error that names the expected signature signs the forger's body for them. Some libraries' errors do.",
		lesson: "signatures#traps", play: (*trial).tellsNothing,
	}, {
		id: noEffectID, rule: "A forged or stale delivery has no effect.",
		why:    "A rejection that comes after the work, or that does not stop it, protects nothing.",
		lesson: "signatures#forgery", stage: counting, play: (*trial).forgedHasNoEffect,
	}, {
		id: staleID, rule: fmt.Sprintf("A signature over %.0f s old is rejected.", window(s).Seconds()),
		why:    "A captured request stays correctly signed for ever. Only its timestamp makes it expire.",
		lesson: "replay#the-window", play: (*trial).stale,
	}, {
		id: "replay/restamped", rule: "An old signature with a new stamp is rejected.",
		why:    "The window protects you only if the timestamp that you test is the one that was signed.",
		lesson: "replay#the-signed-timestamp", play: (*trial).restamped,
	}, {
		id: "replay/future", rule: "A stamp far ahead is best rejected.",
		why:    "A request stamped in the future can be replayed until that time has passed. It takes the secret to make one, and Stripe's libraries allow it.",
		lesson: "replay#the-window", play: (*trial).future,
	}, {
		id: "rotate/any-position", rule: "One right signature in a list is enough.",
		why:    "While a secret is rotated, each delivery is signed with both. Try only one signature, and real events look forged.",
		lesson: "replay#secret-rotation", play: (*trial).rotation,
	}, {
		id: inTurnID, rule: "A repeated event gets a 2xx and no new effect.",
		why:    "Every provider can send an event twice, by itself or at the press of a button.",
		lesson: "idempotency#why-duplicates-come", stage: counting, play: (*trial).inTurn,
	}, {
		id: "duplicate/at-once", rule: "Copies that come together have one effect.",
		why:    "Two copies can both pass a lookup before either is recorded. Only an atomic claim tells them apart.",
		lesson: "idempotency#check-then-act", stage: counting, play: (*trial).atOnce,
	}, {
		id: "distinct/forged-first", rule: "A forgery does not use up a real event's id.",
		why:    "Record an id before its signature is checked, and a forger can make you drop the real event as a duplicate.",
		lesson: "idempotency#traps", stage: counting, play: (*trial).forgedFirst,
	}, {
		id: "order/late-event", rule: "A late, older event gets a 2xx. (State is unseen.)",
		why:    "Retries bring old events after new ones. Refuse them, and the provider keeps retrying. Whether the newer state survives cannot be seen from outside.",
		lesson: "ordering#why-order-breaks", play: (*trial).lateEvent,
	}, {
		id: "payload/new-fields", rule: "An event with a new field gets a 2xx.",
		why:    "Providers add fields without notice, and their text can be in any script.",
		lesson: "payloads#null-missing-and-new-fields", play: (*trial).newFields,
	}, {
		id: "ack/unknown-type", rule: "An event of an unknown type gets a 2xx.",
		why:    "An error asks for retries of an event that you will never want, and can get the endpoint disabled.",
		lesson: "payloads#unknown-types", play: (*trial).unknownType,
	}, {
		id: "ack/broken-json", rule: "A signed but broken body gets a 2xx or a 4xx.",
		why:    "A 5xx or a crash says that the fault is yours and will pass. This body will never parse.",
		lesson: "lifecycle#what-the-sender-sees", play: (*trial).brokenBody,
	}, {
		id: "ack/method", rule: "A bare GET is best answered with a 4xx.",
		why:    "Crawlers and link previews send GETs. Unless it serves a handshake or a health check, the endpoint should refuse them.",
		lesson: "lifecycle#what-the-sender-sees", play: (*trial).method,
	}, {
		id: "size/limit", rule: "A body of 5 MiB is best refused.",
		why:    "The whole body is read before its signature is known, so a stranger decides how much memory you spend. Set a limit above your provider's largest event.",
		lesson: "payloads#size-and-rate-limits", play: (*trial).oversize,
	}, {
		id: slowID, rule: "Genuine deliveries are answered in good time.",
		why:    "A late 2xx is a failed delivery, even if the work was done. Store the event, answer, and then work.",
		lesson: "async#timeouts", stage: reviewing, play: (*trial).timeToAnswer,
	}}
	return slices.DeleteFunc(all, func(c check) bool { return c.id == batchID && !profileOf(s).batches })
}
