package shop

import (
	"context"
	"database/sql"
	"net/http"
	"net/netip"
)

// SenderEnv is what a sender is given each time its process starts.
type SenderEnv struct {
	// DB is as in [Env].
	DB *sql.DB
	// Client reaches the customers' endpoints. Like any new http.Client, it
	// follows redirects and has no timeout; change its fields as you like. Its
	// Transport is the simulation, not an *http.Transport: wrap it, but keep it.
	Client *http.Client
	// LookupHost returns the addresses that a host name stands for just now.
	// Given an IP address, it returns that.
	LookupHost func(ctx context.Context, host string) ([]netip.Addr, error)
}
