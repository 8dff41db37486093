// Package conformance tests hookdojo against the providers' Go libraries. It is
// a module of its own, so that hookdojo's users never download them.
//
// It also probes endpoints built on stripe-go and on Express. The Express ones
// are skipped until `npm ci` has been run in testdata/express.
//
// It holds the search for data races against Go's own detector, which needs a C compiler.
//
// The schemes of HubSpot and Shopify are not compared with any library.
package conformance
