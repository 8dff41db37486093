// Package maps walks untyped JSON, refuses what it cannot use, and limits the
// body by reading one byte too many.
package maps

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"net/http"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

const limit = 256 * 1024

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { w.WriteHeader(receive(env, r)) }), given.CreateSeen(env.DB)
}

func receive(env shop.Env, r *http.Request) (status int) {
	body, err := io.ReadAll(io.LimitReader(r.Body, limit+1))
	if len(body) > limit {
		return http.StatusRequestEntityTooLarge
	}
	var event any
	if err != nil || r.Method != http.MethodPost || env.Secret == "" ||
		given.CheckSignature(env.Secret, r.Header.Get("Stripe-Signature"), body) != nil || json.Unmarshal(body, &event) != nil {
		return http.StatusBadRequest
	}
	id, _ := dig(event, "id").(string)
	fmt.Println("got", id)
	if dig(event, "type") != "payment_intent.succeeded" {
		return http.StatusAccepted
	}
	amount, hasAmount := dig(event, "data", "object", "amount").(float64)
	order, hasOrder := dig(event, "data", "object", "metadata", "order_id").(string)
	if !hasAmount || !hasOrder {
		return http.StatusUnprocessableEntity
	}
	if given.DoOnce(r.Context(), env.DB, id, func(tx *sql.Tx) error { return shop.Credit(r.Context(), tx, order, int64(amount)) }) != nil {
		return http.StatusServiceUnavailable
	}
	return http.StatusOK
}

func dig(value any, path ...string) any {
	for _, key := range path {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}
