package sim

import (
	"fmt"
	"time"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest/wire"
)

// DeadAddress is one that the mail service refuses for good. Good addresses share its domain.
const DeadAddress = "nobody@mail.example"

// maxMailCalls, for one order, is far more than any task allows. It cuts a hot retry loop short.
const maxMailCalls = 100

// refusalLatency is how soon a mail call fails.
const refusalLatency = 40 * time.Millisecond

// serveMail sends the mail at the end of the call, so one that is abandoned or
// whose process is killed sends nothing.
func (r *replica) serveMail(m wire.Message) {
	mail := &MailCall{OrderID: words.Clip(m.Text(0), 100), To: words.Clip(m.Text(1), 100), Key: words.Clip(m.Text(2), 1000), Replica: r.index}
	entry := Entry{Text: "mail " + mail.OrderID, Detail: "to: " + mail.To + "\nidempotency key: " + words.Clip(mail.Key, 100)}
	r.begin(m, Mail, "mail", entry, func(c *call) {
		r.world.sawActivity()
		r.world.history.Mails = append(r.world.history.Mails, mail)
		r.world.mailCalls[mail.OrderID]++
		if r.world.mailCalls[mail.OrderID] > maxMailCalls {
			r.world.halt(Halt{Reason: fmt.Sprintf("Your code had called the mail service %d times for order %s when it was stopped, after %s.", maxMailCalls, mail.OrderID, words.Span(r.world.now()))})
		}
		mail.Start = r.world.now()
		mail.Abandoned = true
		mail.Entry = len(r.world.history.Entries) - 1
		c.onEnd = func() {
			r.world.sawActivity()
			mail.End = r.world.now()
		}
		finish := func(result, err string) {
			mail.Abandoned = false
			mail.Entry = c.log(result, true)
			c.answer(wire.Message{Err: err})
		}
		switch {
		case c.broken():
			c.wait(refusalLatency, firm, func() { finish("unavailable", "mail: service unavailable") })
		case mail.To == DeadAddress:
			c.wait(refusalLatency, firm, func() { finish("refused", "mail: the address was refused") })
		default:
			if r.world.setup.MailLatency >= time.Second { // long enough for things to happen in between
				started := c.entry
				started.Result = "calling"
				mail.Entry = r.world.record(r, started)
			}
			mail.Began = mail.Entry
			c.wait(r.world.setup.MailLatency, firm, func() { finish(r.world.deliverMail(mail, c.fault)) })
		}
	})
}

func (w *World) deliverMail(mail *MailCall, fault FaultKind) (result, err string) {
	mail.Repeat = mail.Key != "" && w.mailKeys[mail.Key]
	if mail.Repeat {
		return "key already used", ""
	}
	mail.Sent = true
	w.mailKeys[mail.Key] = true
	if fault == LoseReply {
		return "sent, reply lost", "mail: connection reset"
	}
	return "sent", ""
}
