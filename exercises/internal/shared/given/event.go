package given

// A PaymentEvent holds the parts of an event that a payment needs.
type PaymentEvent struct {
	ID      string `json:"id"`
	Type    string `json:"type"`
	Created int64  `json:"created"` // Unix seconds
	Data    struct {
		Object struct {
			ID           string `json:"id"`
			Amount       int64  `json:"amount"`
			ReceiptEmail string `json:"receipt_email"`
			Metadata     struct {
				OrderID string `json:"order_id"`
			} `json:"metadata"`
		} `json:"object"`
	} `json:"data"`
}
