package given

import (
	"encoding/json"
	"errors"
)

// A SlackEnvelope holds the parts of a request from Slack that the job needs.
type SlackEnvelope struct {
	Type      string `json:"type"`
	Challenge string `json:"challenge"`
	EventID   string `json:"event_id"`
	Event     struct {
		Type     string `json:"type"`
		Metadata struct {
			Type    string `json:"event_type"`
			Payload struct {
				OrderID string `json:"order_id"`
				Cents   int64  `json:"cents"`
				Email   string `json:"email"`
			} `json:"event_payload"`
		} `json:"metadata"`
	} `json:"event"`
}

// ApprovesCredit reports whether the event is one that earns a credit.
func (e SlackEnvelope) ApprovesCredit() bool {
	return e.Event.Type == "message_metadata_posted" && e.Event.Metadata.Type == "credit_approved"
}

// DecodeSlack reads a request. Other apps' events have fields of the same names and other types, and that is no error.
func DecodeSlack(body []byte) (SlackEnvelope, error) {
	var envelope SlackEnvelope
	err := json.Unmarshal(body, &envelope)
	if _, mistyped := errors.AsType[*json.UnmarshalTypeError](err); mistyped && !envelope.ApprovesCredit() {
		return envelope, nil
	}
	return envelope, err
}
