package given

import (
	"encoding/json"
	"errors"
)

// An Envelope is the part of an event that every type shares. The rest stays
// undecoded until the type says what shape it has.
type Envelope struct {
	ID   string          `json:"id"`
	Type string          `json:"type"`
	Data json.RawMessage `json:"data"`
}

// A Sale is a payment that has all that it needs to be credited.
type Sale struct {
	OrderID, Email, Country string
	Cents                   int64
}

// DecodeSale is strict about what the job needs, and lenient about the rest.
func DecodeSale(data json.RawMessage) (Sale, error) {
	var fields struct {
		Object struct {
			Amount   *int64 `json:"amount"` // a pointer, so that absent is not 0
			Email    string `json:"receipt_email"`
			Metadata struct {
				OrderID string `json:"order_id"`
			} `json:"metadata"`
			Shipping struct { // not a pointer, so that null is just empty
				Address struct {
					Country string `json:"country"`
				} `json:"address"`
			} `json:"shipping"`
		} `json:"object"`
	}
	if err := json.Unmarshal(data, &fields); err != nil {
		return Sale{}, err
	}
	object := fields.Object
	if object.Amount == nil || object.Metadata.OrderID == "" {
		return Sale{}, errors.New("the payment has no amount or no order id")
	}
	return Sale{OrderID: object.Metadata.OrderID, Email: object.Email, Country: object.Shipping.Address.Country, Cents: *object.Amount}, nil
}
