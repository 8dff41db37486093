// Package bridge is the main program of the learner's process. It gives the
// learner's code a shop.Env whose parts are calls to the simulation, and serves
// the simulation's requests the way net/http's server would.
//
// It builds only for wasip1.
package bridge
