- id: shared
  kind: multiple
  section: data-races
  prompt: New makes each of these once. Which can two requests use at once, with no lock?
  options:
    - right: The sql.DB
      why: It is a pool of connections, and has locks of its own.
    - right: A map of settings that is never changed again
      why: A race needs a write. Any number of goroutines can read.
    - right: An http.Client, to call Do
      why: Its documentation says that it is safe for concurrent use.
    - wrong: The result of hmac.New, reset before each use
      why: Reset and Write change it, so one request wipes or extends another's sum.
    - wrong: A bytes.Buffer for bodies
      why: It has no lock. Two requests' bytes end up mixed.

- id: map-crash
  kind: single
  section: data-races
  prompt: Two requests write to one map at the same moment, and Go notices. What happens?
  options:
    - right: The process ends, with every request in it
      why: It is a fatal error, which no recover can catch.
    - wrong: One request panics, and the server recovers it
      why: That is what happens to an ordinary panic. This is a fatal error.
    - wrong: One write waits until the other is over
      why: A map has no lock to wait for.
    - wrong: The later write replaces the other
      why: The map's own structure is at risk, and not only one value.

- id: reader
  kind: bug
  section: traps
  prompt: Every write to the map is under mu. Why is there still a data race?
  code: |
    var mu sync.Mutex
    var counts map[string]int

    func figures() map[string]int {
    	mu.Lock()
    	defer mu.Unlock()
    	return counts
    }
  options:
    - right: The caller reads it after the unlock
      why: Returning a map copies only a reference. Return maps.Clone(counts).
    - wrong: The deferred unlock runs before the result is taken
      why: The result is worked out first, and deferred calls run after it.
    - wrong: A reader takes an RWMutex, and not a Mutex
      why: A plain Mutex serves readers too. It only keeps them from overlapping.
    - wrong: Each goroutine locks its own copy of mu
      why: There is one mu, at package level.

- id: slow-lock
  kind: single
  section: three-cures
  prompt: You remove a race by locking one mutex for the whole of each request. What does that cost?
  options:
    - right: One slow query delays every request behind it
      why: The process now serves one request at a time.
    - wrong: The requests can deadlock on that one mutex
      why: Each takes it once and gives it back, so they only queue.
    - wrong: The other replica waits for the lock as well
      why: Another process has another mutex.
    - wrong: Nothing, as a goroutine that waits for I/O lets go of its locks
      why: It keeps them for as long as it waits.

- id: replicas
  kind: single
  section: a-mutex-ends-at-the-process
  prompt: A handler looks an event up, then credits it, all under one mutex. When does that first pay twice?
  options:
    - right: When a second server is added
      why: Each process has its own mutex, so the two do not wait for each other.
    - wrong: When the server gets more cores
      why: A mutex works across all the cores of one process.
    - wrong: When the query is slow
      why: The duplicate waits longer, and then finds the event.
    - wrong: When two copies come in the same instant
      why: In one process, that is just what the mutex puts in order.

- id: look-up
  kind: order
  section: read-committed
  prompt: Put in order how two transactions at READ COMMITTED pay twice. The table has no unique key.
  options:
    - step: A looks for the event, and finds none
      why: Nobody has recorded it yet.
    - step: A records it and credits, but has not yet committed
      why: Until the commit, only A can see those rows.
    - step: B looks, and misses the row that A is holding back
      why: A statement sees only what is committed.
    - step: Both commit a credit
      why: Nothing in the table forbids the second row.

- id: lost-update
  kind: multiple
  section: read-committed
  prompt: The counter's row exists. At READ COMMITTED, which of these never gives two transactions the same number?
  options:
    - right: UPDATE it with last = last + 1, and RETURNING last
      why: The second waits for the row, and adds to the new value.
    - right: SELECT it FOR UPDATE, add 1 in Go, and UPDATE it
      why: The second SELECT waits for the commit, and reads the new value.
    - wrong: SELECT it, add 1 in Go, and UPDATE it, in one transaction
      why: Both read the same value. The UPDATE waits, and then writes the same number.
    - wrong: UPDATE it, commit, and then SELECT it
      why: Another increment can come between, and both then read that.

- id: missing-row
  kind: single
  section: row-locks
  prompt: Two transactions each run SELECT ... FOR UPDATE for an event that is not in the table. What happens on Postgres?
  options:
    - right: Both go on at once
      why: It locks the rows that it returns, and there are none.
    - wrong: The second waits for the first
      why: There is no row to wait for. A unique key would make the second insert wait.
    - wrong: The second fails
      why: Finding no row is no error.
    - wrong: The first locks the table
      why: FOR UPDATE does not keep others from reading or inserting.

- id: skip-locked
  kind: single
  section: row-locks
  prompt: Five workers take the oldest open job with FOR UPDATE. What does adding SKIP LOCKED change?
  options:
    - right: A worker takes the next free job, and does not wait for the oldest
      why: Rows that others hold are passed over.
    - wrong: A worker reads the oldest job without locking it
      why: The row that it gets is still locked.
    - wrong: A worker gets an error if the oldest job is held
      why: That is NOWAIT.
    - wrong: A worker takes over a job whose holder has been too slow
      why: A lock is never taken away. It ends with its transaction.

- id: serializable
  kind: single
  section: row-locks
  prompt: You move a look-up and an insert to the serializable level on Postgres. What else does the handler need?
  options:
    - right: A retry, for when it is refused
      why: Postgres fails one of a pair that clash. A 5xx has the provider try again.
    - wrong: A mutex, so that the transactions begin in order
      why: The database needs no help, and a mutex would not reach another replica.
    - wrong: FOR UPDATE on the look-up
      why: The level already covers it, also for a row that is missing.
    - wrong: Nothing, as the second transaction just waits
      why: On Postgres it goes on, and may be failed later.
