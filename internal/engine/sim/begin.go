package sim

// Begin sends any request, and returns at once. The exchange is filled in as
// the world runs, and done is called when it has ended.
func (w *World) Begin(name string, request *Request, done func(*Exchange)) {
	x := &Exchange{Name: name, Request: request}
	w.replicas[0].exchange(x, "", func() { done(x) })
}
