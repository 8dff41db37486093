package scheme

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// bodyHashParameter is how Twilio's signature, which covers the URL, comes to cover a JSON body.
const bodyHashParameter = "bodySHA256"

// SignedURL returns the URL to sign and call when m's body is not a form.
// Twilio adds the body's hash to it; the other schemes leave it as it is.
func (s Scheme) SignedURL(m Message) string {
	if _, named := namedHash(m.URL); named || !s.hashInURL {
		return m.URL
	}
	joint := "?"
	if strings.Contains(m.URL, "?") {
		joint = "&"
	}
	return m.URL + joint + bodyHashParameter + "=" + bodyHash(m.Body)
}

func twilioInput(m Message) []byte {
	input := []byte(m.URL)
	if _, named := namedHash(m.URL); named {
		return input
	}
	fields, err := url.ParseQuery(string(m.Body))
	if err != nil {
		// Twilio sends no such form. Dropping the broken fields would leave them unsigned.
		return append(input, m.Body...)
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		for _, value := range slices.Compact(slices.Sorted(slices.Values(fields[name]))) {
			input = append(input, name+value...)
		}
	}
	return input
}

func namedHash(address string) (hash string, named bool) {
	_, rawQuery, _ := strings.Cut(address, "?")
	query, _ := url.ParseQuery(rawQuery) // a broken parameter does not hide the others
	return query.Get(bodyHashParameter), query.Has(bodyHashParameter)
}

func bodyHash(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:])
}

func bodyFitsURL(m Message) bool {
	hash, named := namedHash(m.URL)
	return !named || hash == bodyHash(m.Body)
}

// portSpellings returns an address with and without its port, since Twilio signs now one and now the other.
func portSpellings(address string) []string {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" {
		return []string{address}
	}
	other := u.Host + ":443"
	if u.Port() != "" {
		other = strings.TrimSuffix(u.Host, ":"+u.Port())
	} else if u.Scheme == "http" {
		other = u.Host + ":80"
	}
	return []string{address, strings.Replace(address, u.Host, other, 1)}
}
