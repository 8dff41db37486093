package outbound

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"syscall"
)

// Windows has numbers of its own for these.
const (
	windowsAborted = syscall.Errno(10053)
	windowsReset   = syscall.Errno(10054)
	windowsRefused = syscall.Errno(10061)
)

// Explain says in plain words why a request got no answer, and what to try.
func Explain(err error) string {
	host := "the endpoint"
	if failure, ok := errors.AsType[*url.Error](err); ok {
		if u, err := url.Parse(failure.URL); err == nil && u.Host != "" {
			host = u.Host
		}
		err = failure.Err
	}
	lookup, isLookup := errors.AsType[*net.DNSError](err)
	certificate, isCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	_, notTLS := errors.AsType[tls.RecordHeaderError](err)
	network, isNetwork := errors.AsType[net.Error](err)
	switch {
	case errors.Is(err, ErrRemote):
		return fmt.Sprintf("%s leads to an address that is %v", host, ErrRemote)
	case isLookup:
		return fmt.Sprintf("the name %s could not be looked up in DNS. Check its spelling and your network", lookup.Name)
	case NothingListens(err):
		return fmt.Sprintf("the connection was refused: nothing is listening at %s. Start the server, or check the port", host)
	case notTLS, errors.Is(err, http.ErrSchemeMismatch):
		return host + " does not speak TLS. Try http:// in place of https://"
	case isCertificate:
		return fmt.Sprintf("the TLS certificate of %s is not trusted (%s). Trust it with --cacert FILE, or on this machine with --insecure",
			host, strings.TrimPrefix(certificate.Err.Error(), "x509: "))
	case errors.Is(err, context.DeadlineExceeded), isNetwork && network.Timeout():
		return fmt.Sprintf("the request timed out: %s did not answer in time. Look for slow work before the answer, or a firewall", host)
	case strings.Contains(err.Error(), "tls: "):
		return fmt.Sprintf("the TLS handshake with %s failed (%v). Check the server's TLS settings", host, err)
	case hungUp(err):
		return host + " closed the connection without a whole answer. Look for a crash in its log, and check whether it expects https://"
	}
	return fmt.Sprintf("the request to %s failed: %v", host, err)
}

// hungUp reports whether the other end closed the connection. Which error comes of that is a matter of timing:
// net/http closes its own end in turn, and a write that is under way then meets net.ErrClosed.
func hungUp(err error) bool {
	signs := []error{io.EOF, io.ErrUnexpectedEOF, net.ErrClosed, syscall.ECONNRESET, syscall.EPIPE, windowsReset, windowsAborted}
	return slices.ContainsFunc(signs, func(sign error) bool { return errors.Is(err, sign) })
}

// NothingListens reports whether a request failed because its connection was refused.
func NothingListens(err error) bool {
	return errors.Is(err, syscall.ECONNREFUSED) || errors.Is(err, windowsRefused)
}
