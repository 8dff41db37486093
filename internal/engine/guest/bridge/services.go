//go:build wasip1

package bridge

import (
	"context"

	"hookdojo/internal/engine/guest/shop"
	"hookdojo/internal/engine/guest/wire"
)

type mailer struct{ *link }

func (m mailer) Send(ctx context.Context, receipt shop.Receipt) error {
	_, err := m.call(ctx, wire.Mail, receipt.OrderID, receipt.To, receipt.IdempotencyKey)
	return err
}

type provider struct{ *link }

func (p provider) Subscription(ctx context.Context, id string) (shop.Subscription, error) {
	reply, err := p.call(ctx, wire.Subscription, id)
	if err != nil {
		return shop.Subscription{}, err
	}
	return shop.Subscription{ID: id, Status: reply.Text(0), Version: reply.Int(1)}, nil
}

func (p provider) Events(ctx context.Context, after string) (shop.EventPage, error) {
	reply, err := p.call(ctx, wire.Events, after)
	if err != nil {
		return shop.EventPage{}, err
	}
	page := shop.EventPage{HasMore: reply.Int(0) != 0}
	for i := 1; i < len(reply.Values); i++ {
		page.Events = append(page.Events, reply.Bytes(i))
	}
	return page, nil
}
