package sample

import (
	"net/url"
	"strings"
)

// StripeVersion is the api_version of a sample. Stripe's Go library refuses an event whose last word is not its own.
const StripeVersion = "2026-03-25.dahlia"

// A kind is one type of event. In its body, [Named] fills in each word in braces.
type kind struct{ name, body string }

// kinds returns a provider's common events, with the usual one first.
func kinds(provider string) []kind {
	switch provider {
	case "stripe":
		return stripeKinds()
	case "github":
		return gitHubKinds()
	case "hubspot":
		return hubSpotKinds()
	case "slack":
		return slackKinds()
	case "twilio":
		return twilioKinds()
	case "sendgrid":
		return sendGridKinds()
	case "shopify":
		return shopifyKinds()
	}
	event := func(name, data string) kind {
		return kind{name, `{"type":"{type}","timestamp":"{date}","data":{` + data + `}}`}
	}
	const invoice, user = `"id":"inv_{short}","order_id":"ord_{short}","amount":1999,"currency":"usd"`, `"id":"user_{short}","email":"buyer@example.com"`
	return []kind{
		event("invoice.paid", invoice), event("invoice.payment_failed", invoice),
		event("user.created", user), event("user.updated", user), event("user.deleted", `"id":"user_{short}","deleted":true`),
	}
}

func stripeKinds() []kind {
	event := func(name, object string) kind {
		return kind{name, `{"id":"{id}","object":"event","api_version":"{version}","created":{unix},"livemode":false,"type":"{type}","data":{"object":{` + object + `}}}`}
	}
	const order = `"metadata":{"order_id":"ord_{short}"}`
	payment := func(status string) string {
		return `"id":"pi_{token}","object":"payment_intent","amount":1999,"currency":"usd","status":"` + status + `","receipt_email":"buyer@example.com",` + order
	}
	invoice := func(status, paid string) string {
		return `"id":"in_{token}","object":"invoice","customer":"cus_{short}","customer_email":"buyer@example.com","amount_due":1999,"amount_paid":` + paid + `,"currency":"usd","status":"` + status + `"`
	}
	subscription := func(status string) string {
		return `"id":"sub_{token}","object":"subscription","customer":"cus_{short}","status":"` + status + `","cancel_at_period_end":false,"items":{"object":"list","data":[` +
			`{"id":"si_{short}","object":"subscription_item","quantity":1,"price":{"id":"price_{short}","object":"price","unit_amount":1999,"currency":"usd"}}]}`
	}
	return []kind{
		event("payment_intent.succeeded", payment("succeeded")),
		event("payment_intent.payment_failed", payment("requires_payment_method")),
		event("checkout.session.completed", `"id":"cs_test_{token}","object":"checkout.session","mode":"payment","status":"complete","payment_status":"paid","amount_total":1999,`+
			`"currency":"usd","customer":"cus_{short}","customer_details":{"email":"buyer@example.com"},"payment_intent":"pi_{token}",`+order),
		event("charge.refunded", `"id":"ch_{token}","object":"charge","amount":1999,"amount_refunded":1999,"currency":"usd","refunded":true,"payment_intent":"pi_{token}",`+order),
		event("invoice.paid", invoice("paid", "1999")),
		event("invoice.payment_failed", invoice("open", "0")),
		event("customer.subscription.created", subscription("active")),
		event("customer.subscription.updated", subscription("past_due")),
		event("customer.subscription.deleted", subscription("canceled")),
	}
}

func gitHubKinds() []kind {
	event := func(name, fields string) kind {
		return kind{name, `{` + fields + `,"repository":{"id":1001,"name":"shop","full_name":"example/shop"},"sender":{"login":"example"}}`}
	}
	const (
		commit = `{"id":"{sha}","message":"Fix the checkout","timestamp":"{date}","author":{"name":"Example","email":"dev@example.com"},"added":[],"removed":[],"modified":["checkout.go"]}`
		issue  = `"issue":{"id":{number},"number":43,"state":"open","title":"The checkout is slow","updated_at":"{date}","user":{"login":"example"}}`
	)
	return []kind{
		event("pull_request", `"action":"closed","number":42,"pull_request":{"id":{number},"number":42,"state":"closed","title":"Fix the checkout","merged":true,"merged_at":"{date}","user":{"login":"example"}}`),
		event("push", `"ref":"refs/heads/main","before":"`+strings.Repeat("1", 40)+`","after":"{sha}","commits":[`+commit+`],"head_commit":`+commit+`,"pusher":{"name":"example"}`),
		event("issues", `"action":"opened",`+issue),
		event("issue_comment", `"action":"created",`+issue+`,"comment":{"id":{number},"body":"It is for me too.","user":{"login":"example"}}`),
		event("release", `"action":"published","release":{"id":{number},"tag_name":"v1.0.0","draft":false,"prerelease":false,"published_at":"{date}"}`),
		event("workflow_run", `"action":"completed","workflow_run":{"id":{number},"name":"Test","head_branch":"main","head_sha":"{sha}","status":"completed","conclusion":"success","updated_at":"{date}"}`),
		event("ping", `"zen":"This is a sample.","hook_id":{number},"hook":{"id":{number},"type":"Repository","active":true,"events":["push"]}`),
	}
}

func hubSpotKinds() []kind {
	event := func(name, more string) kind {
		return kind{name, `[{"eventId":{id},"subscriptionId":2001,"portalId":3001,"appId":4001,"occurredAt":{millis},"subscriptionType":"{type}","attemptNumber":0,"objectId":{other},` + more + `"changeSource":"CRM_UI"}]`}
	}
	return []kind{
		event("contact.creation", ""), event("contact.propertyChange", `"propertyName":"email","propertyValue":"buyer@example.com",`), event("contact.deletion", ""),
		event("deal.creation", ""), event("deal.propertyChange", `"propertyName":"dealstage","propertyValue":"closedwon",`),
	}
}

// URLChallenge is the type of the request with which Slack first tries a URL.
const URLChallenge = "url_verification"

func slackKinds() []kind {
	event := func(name, fields string) kind {
		return kind{name, `{"type":"event_callback","team_id":"T0001","api_app_id":"A0001","event_id":"{id}","event_time":{unix},"event":{"type":"{type}","user":"U0001",` + fields + `}}`}
	}
	command := url.Values{"team_id": {"T0001"}, "channel_id": {"C0001"}, "user_id": {"U0001"}, "api_app_id": {"A0001"}, "command": {"/order"}, "text": {"status 41"}}
	return []kind{
		event("app_mention", `"channel":"C0001","text":"<@U0002> where is my order?","ts":"{unix}.000100"`),
		event("message", `"channel":"C0001","channel_type":"channel","text":"Where is my order?","ts":"{unix}.000100"`),
		event("reaction_added", `"reaction":"thumbsup","item":{"type":"message","channel":"C0001","ts":"{unix}.000100"},"event_ts":"{unix}.000200"`),
		{"slash_command", command.Encode() + "&trigger_id={number}.1"},
		{URLChallenge, `{"token":"unused","challenge":"{token}","type":"{type}"}`},
	}
}

func twilioKinds() []kind {
	event := func(name, fields string) kind {
		return kind{name, "AccountSid=AC" + strings.Repeat("0", 32) + "&ApiVersion=2010-04-01&From=%2B12025550142&To=%2B12025550177&" + fields}
	}
	return []kind{
		event("message", "Body=Where+is+my+order%3F&MessageSid={id}&NumMedia=0"),
		event("message_status", "MessageSid={id}&MessageStatus=delivered"),
		event("call", "CallSid=CA{hex}&CallStatus=ringing&Direction=inbound"),
		event("call_status", "CallSid=CA{hex}&CallStatus=completed&CallDuration=42&Direction=inbound"),
	}
}

func sendGridKinds() []kind {
	event := func(name, more string) kind {
		return kind{name, `[{"email":"buyer@example.com","event":"{type}",` + more + `"sg_event_id":"{id}","sg_message_id":"{short}.0","timestamp":{unix}}]` + "\r\n"}
	}
	return []kind{
		event("delivered", `"response":"250 OK",`), event("bounce", `"type":"bounce","status":"5.1.1","reason":"550 No such user",`),
		event("open", `"useragent":"Mozilla/5.0",`), event("click", `"url":"https://shop.example/orders",`), event("unsubscribe", ""),
	}
}

func shopifyKinds() []kind {
	order := func(name, status string) kind {
		return kind{name, `{"id":{number},"name":"#1001","email":"buyer@example.com","financial_status":"` + status + `","total_price":"19.99","currency":"USD","updated_at":"{date}"}`}
	}
	return []kind{
		order("orders/paid", "paid"), order("orders/create", "pending"), order("orders/cancelled", "voided"),
		{"products/update", `{"id":{number},"title":"Mug","status":"active","updated_at":"{date}"}`},
		{"customers/create", `{"id":{number},"email":"buyer@example.com","updated_at":"{date}"}`},
		{"app/uninstalled", `{"id":{number},"name":"Example","myshopify_domain":"example.myshopify.com"}`},
	}
}
