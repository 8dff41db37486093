package given

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// NewSecret returns a secret for one endpoint.
func NewSecret() string {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // it never fails
	return "whsec_" + base64.StdEncoding.EncodeToString(key)
}

// NewEvent gives an event its id and its bytes, neither of which ever changes.
// The data stays raw, because decoding it would round large numbers.
func NewEvent(kind string, data json.RawMessage, live bool) (id string, body []byte, err error) {
	id = "evt_" + rand.Text()
	body, err = json.Marshal(map[string]any{
		"id": id, "type": kind, "api_version": "2026-01-01",
		"created_at": time.Now().UTC().Format(time.RFC3339), "livemode": live, "data": data,
	})
	return id, body, err
}

// SignedRequest returns one attempt, signed just now with each of the secrets.
func SignedRequest(ctx context.Context, url, eventID string, body []byte, secrets ...string) (*http.Request, error) {
	stamp := strconv.FormatInt(time.Now().Unix(), 10)
	var signatures []string
	for _, secret := range secrets {
		key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_"))
		if err != nil {
			return nil, err
		}
		mac := hmac.New(sha256.New, key)
		fmt.Fprintf(mac, "%s.%s.%s", eventID, stamp, body)
		signatures = append(signatures, "v1,"+base64.StdEncoding.EncodeToString(mac.Sum(nil)))
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("webhook-id", eventID)
	request.Header.Set("webhook-timestamp", stamp)
	request.Header.Set("webhook-signature", strings.Join(signatures, " "))
	return request, nil
}
