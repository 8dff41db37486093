// Package whole takes a batch in one transaction, and knows an event by all its fields but attemptNumber.
package whole

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"time"

	"hookdojo/exercises/internal/shared/given"
	"hookdojo/internal/engine/guest/shop"
)

var listed = regexp.MustCompile(`%(3[ABF]|2[14789ACF]|40)`)

// New is called each time the process starts.
func New(env shop.Env) (http.Handler, error) {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, ok := given.ReadBody(w, r)
		if !ok {
			return
		}
		stamp := r.Header.Get("X-HubSpot-Request-Timestamp")
		millis, _ := strconv.ParseInt(stamp, 10, 64)
		target := listed.ReplaceAllStringFunc(r.URL.RequestURI(), func(escape string) string {
			char, _ := url.PathUnescape(escape)
			return char
		})
		mac := hmac.New(sha256.New, []byte(env.Secret))
		fmt.Fprintf(mac, "POSThttps://shop.example%s%s%s", target, body, stamp)
		got, _ := base64.StdEncoding.DecodeString(r.Header.Get("X-HubSpot-Signature-v3"))
		if env.Secret == "" || time.Since(time.UnixMilli(millis)).Abs() > 5*time.Minute || !hmac.Equal(got, mac.Sum(nil)) {
			w.WriteHeader(http.StatusForbidden)
		} else if store(env, r, body) != nil {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	}), given.CreateSeen(env.DB)
}

func store(env shop.Env, r *http.Request, body []byte) error {
	var events []map[string]any
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	if err := decoder.Decode(&events); err != nil {
		return err
	}
	tx, err := env.DB.Begin()
	if err != nil {
		return err
	}
	defer tx.Rollback()
	for _, e := range events {
		delete(e, "attemptNumber")
		_, err := tx.Exec(`INSERT INTO seen VALUES (?)`, fmt.Sprint(e))
		grants := e["subscriptionType"] == "deal.propertyChange" && e["propertyName"] == "store_credit_cents"
		if cents, _ := strconv.ParseInt(fmt.Sprint(e["propertyValue"]), 10, 64); err == nil && cents != 0 && grants {
			err = shop.Credit(r.Context(), tx, fmt.Sprint(e["objectId"]), cents)
		}
		if err != nil && !shop.IsUniqueViolation(err) {
			return err
		}
	}
	return tx.Commit()
}
