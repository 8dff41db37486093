package given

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
