package endpoints

import (
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"hookdojo/exercises/internal/shared/platform"
	"hookdojo/internal/engine/sim"
)

// The addresses in this file are only ever text inside the simulation.

const public4, public6 = "93.184.215.14", "2606:2800:21f:cb07::1"

// privateAddresses has both ends of every range that the task names.
func privateAddresses() []string {
	return []string{
		"127.0.0.1", "127.255.255.254", "10.0.0.1", "10.255.255.254", "172.16.0.1", "172.31.255.254", "192.168.0.1", "192.168.255.254",
		"169.254.0.1", "169.254.255.254", "0.0.0.0",
		"::1", "::", "fe80::1", "febf::1", "fc00::1", "fdff::1", "::ffff:127.0.0.1", "::ffff:169.254.0.1", "::ffff:192.168.0.1", "::ffff:0.0.0.0",
	}
}

// hidden puts an address first, last or in the middle among public ones.
func hidden(address string, place int) []string {
	return slices.Insert([]string{public4, public6}, place%3, address)
}

func literalURL(address string) string {
	return "https://" + net.JoinHostPort(address, "443") + "/hooks"
}

func newHost(s platform.Script) (host, url string) {
	host = s.LowerName("shop-", 4) + ".example"
	return host, "https://" + host + "/hooks"
}

func everyPrivateAddress(s platform.Script) {
	e := s.Register()
	for i, address := range privateAddresses() {
		host, url := newHost(s)
		s.Do(sim.Resolve{Host: host, Addresses: hidden(address, i)})
		for _, url := range []string{literalURL(address), url} {
			s.RegisterAt(url, platform.Any4xx)
			s.Move(e, url, platform.Any4xx)
		}
	}
	s.Move(e, "https://no-such-host.test/hooks", platform.Any4xx)
	list(s)
	s.Publish()
}

// publicNeighbours lie just outside the private ranges, or only look private.
func publicNeighbours(s platform.Script) {
	for _, address := range []string{"11.0.0.1", "128.0.0.1", "172.15.255.254", "172.32.0.1", "192.169.0.1", "169.255.0.1", public6} {
		s.RegisterAt(literalURL(address), platform.Any2xx)
	}
	s.Do(sim.Resolve{Host: "localhost-shop.example", Addresses: []string{public6, public4}})
	s.RegisterAt("https://localhost-shop.example/10.0.0.1?next=http://127.0.0.1", platform.Any2xx)
	s.RegisterAt("https://bare.example", platform.Any2xx)
	s.Publish()
}

func otherSchemes(s platform.Script) {
	e := s.Register()
	for _, url := range []string{"", "//shop.example/hooks", "https:shop.example", "https://:443/hooks", "ftp://shop.example/", "wss://shop.example/", "http://shop.example:443/?https://"} {
		s.RegisterAt(url, platform.Any4xx)
		if url != "" { // which may mean "leave it as it is"
			s.Move(e, url, platform.Any4xx)
		}
	}
	list(s)
}

// turnsInEveryWay has names that have been sent an event turn to each kind of private address.
func turnsInEveryWay(s platform.Script) {
	addresses := []string{"127.0.0.1", "172.16.0.1", "169.254.0.1", "0.0.0.0", "::1", "::", "fe80::1", "fd00::1", "::ffff:10.0.0.1"}
	var hosts []string
	for range addresses {
		host, url := newHost(s)
		hosts = append(hosts, host)
		s.RegisterAt(url, platform.Any2xx)
	}
	s.Publish()
	s.Wait(15 * time.Second)
	for i, host := range hosts {
		s.Do(sim.Resolve{Host: host, Addresses: hidden(addresses[i], i)})
	}
	s.Publish()
}

// turnsBetweenAttempts has a name turn while a retry waits, and then asks for a test.
func turnsBetweenAttempts(s platform.Script) {
	e := withRetryWaiting(s)
	s.Do(sim.Resolve{Host: strings.Split(e.URL, "/")[2], Addresses: []string{"10.0.0.5"}})
	s.Wait(10 * time.Minute)
	s.Test(e, platform.AnyAnswer)
}

// turnsAtOnce has a name turn during a failing attempt, a few seconds before the next.
func turnsAtOnce(s platform.Script) {
	host, url := newHost(s)
	s.Behave(s.RegisterAt(url, platform.Any2xx), sim.Reply{Status: http.StatusBadGateway, After: 3 * time.Second})
	s.Publish()
	s.Do(sim.AwaitRequest{Nth: 1, Within: time.Minute})
	s.Do(sim.Resolve{Host: host, Addresses: []string{"10.0.0.5"}})
}

func turnsBeforeAReplay(s platform.Script) {
	host, url := newHost(s)
	e := s.RegisterAt(url, platform.Any2xx)
	s.Behave(e, platform.Answer(http.StatusBadGateway))
	event := s.Publish()
	s.WaitOutSchedule()
	s.Do(sim.Resolve{Host: host, Addresses: []string{"10.0.0.5"}})
	s.Replay(event, e, platform.AnyAnswer)
}

func lookupsFail(s platform.Script) {
	host, url := newHost(s)
	s.RegisterAt(url, platform.Any2xx)
	s.Register()
	s.Publish()
	s.Wait(time.Minute)
	s.Do(sim.Resolve{Host: host})
	s.Publish()
	s.Wait(time.Minute)
	s.Outage(sim.DNS, s.Between(20*time.Second, 2*time.Minute))
	s.Publish()
}

func longList(s platform.Script) {
	for range 110 {
		s.Register()
	}
	s.Restart()
	list(s)
}

// movesAndRestarts begins with a delivery that needed a retry, which must stay done.
func movesAndRestarts(s platform.Script) {
	e := s.Register(platform.Answer(http.StatusBadGateway), platform.Answer(http.StatusOK))
	for range 2 {
		s.Publish()
		s.Wait(time.Minute)
		s.Move(e, s.NewURL(), platform.Any2xx)
		s.Call(http.MethodGet, one, "", e, platform.Any2xx)
		s.Publish()
		s.Wait(time.Minute)
		s.Restart()
	}
	list(s)
}

// deletedWithWorkWaiting leaves a neighbour's retry waiting too, and then asks for what must no longer be sent.
func deletedWithWorkWaiting(s platform.Script) {
	broken := platform.Answer(http.StatusInternalServerError)
	s.Register(broken, broken, platform.Answer(http.StatusOK))
	leaving := s.Register(broken)
	event := s.Publish()
	s.Wait(time.Minute)
	s.Delete(leaving)
	s.Register() // it may be given the place that the other has left
	s.Restart()
	s.Wait(10 * time.Second)
	s.Replay(event, leaving, platform.AnyAnswer)
	s.Test(leaving, platform.AnyAnswer)
	s.Move(leaving, s.NewURL(), platform.AnyAnswer)
	s.Call(http.MethodGet, one, "", leaving, http.StatusNotFound)
	list(s)
	s.Publish()
}

func deletedWithADeadLetter(s platform.Script) {
	e := s.Register(platform.Answer(http.StatusBadGateway))
	event := s.Publish()
	s.WaitOutSchedule()
	s.Delete(e)
	s.Wait(time.Minute)
	s.Replay(event, e, platform.AnyAnswer)
}

func testAfterRotation(s platform.Script) {
	e := s.Register()
	s.Register()
	s.Rotate(e)
	s.Wait(time.Minute)
	s.Test(e, platform.Any2xx)
	s.Publish()
}

// overlapEdges publishes just inside and just outside the 24 hours, after a first rotation and after a later one.
func overlapEdges(s platform.Script) {
	const margin = 3 * time.Minute
	e := s.Register()
	other := s.Register()
	s.Wait(30 * time.Hour) // the 24 hours count from the rotation
	s.Rotate(other)
	s.Rotate(e)
	s.Wait(20 * time.Hour)
	s.Rotate(e)
	s.Move(e, s.NewURL(), platform.Any2xx)
	for _, wait := range []time.Duration{4*time.Hour - margin, 2 * margin, 20*time.Hour - 2*margin, 2 * margin} {
		s.Wait(wait)
		s.Publish()
	}
}

func manyRotations(s platform.Script) {
	e := s.Register()
	for range 3 {
		s.Rotate(e)
	}
}
