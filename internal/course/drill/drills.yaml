- name: after-the-move
  title: Nothing since the move
  section: debugging#when-the-signature-fails
  symptom: The shop moved to new servers this morning, with the same build. No order has been credited since.
  cause:
    - right: The new servers have the wrong secret
      why: The bytes arrive intact, the time is right and the code is the same. That leaves the key.
    - wrong: A proxy at the new site changes the bodies
      why: Each body has the same length and hash at both ends.
    - wrong: The clock on the new servers is minutes out
      why: Both logs agree on the time, and the complaint is about the signature.
    - wrong: The secret was loaded with a newline at its end
      why: It is 38 bytes long before the move and after it.
  fix:
    - right: Load this endpoint's own secret, then resend what failed
      why: Each endpoint and mode has its own secret. The failed events have used up their tries, so they need a resend.
    - wrong: Skip verification for requests that carry the provider's User-Agent
      why: Anyone can send that header.
    - wrong: Log the expected signature, to compare them
      why: That mends nothing, and gives whoever reads the log a valid signature for any body they send.
    - wrong: Load this endpoint's own secret, and let the retries catch up
      why: This provider tries twice, and both tries are spent.

- name: unlucky-buyers
  title: The unlucky buyers
  section: debugging#proxies-that-rewrite
  symptom: Most payments go through. A few are refused, and support cannot see what those buyers did wrong.
  cause:
    - right: Something on the way rewrites some bodies
      why: Just the refused events arrive with another length and hash. Here a gateway turns the escape \u00e9 into é, which is four bytes shorter.
    - wrong: A size limit on the way cuts long bodies short
      why: The longest body of all arrives whole.
    - wrong: One of the replicas has an out-of-date secret
      why: A secret cannot change a body's length, and the same events fail on each try.
    - wrong: The refused requests are forgeries
      why: The provider's own log shows that it sent them.
  fix:
    - right: Pass this route's bodies through untouched, then resend
      why: The MAC covers exact bytes, so they must reach the verifier as they left.
    - wrong: Parse the JSON and print it in a standard form before verifying
      why: The provider signed its own bytes, and you cannot reliably rebuild them.
    - wrong: Rotate the secret, then resend
      why: The changed bodies would fail under any secret.
    - wrong: Accept a mismatch if the order exists
      why: Then anyone who has placed an order can forge its payment.

- name: nothing-changed
  title: But nothing changed
  section: replay#the-window
  symptom: After months without a deploy, every delivery is suddenly refused. The provider reports no incident.
  cause:
    - right: The shop's clock has slowly drifted
      why: Compare the two logs' times for one event. The gap grows by 8 s a day, and the refusals begin once it passes 300 s.
    - wrong: Requests wait in a queue for over five minutes
      why: Each is answered within milliseconds, and seems to arrive before it was sent.
    - wrong: The signing secret has reached its expiry date
      why: The complaint is about the timestamp, and a secret would not move the logs' times apart.
    - wrong: The provider has switched its timestamps to milliseconds
      why: That would not explain a gap between the logs that has been growing for days.
  fix:
    - right: Synchronise the clock, alert on drift, and resend what failed
      why: The window assumes that both sides know the time. A resend is signed afresh, so it will pass.
    - wrong: Widen the window to a day, and resend what failed
      why: It hides the drift, and lets a captured request be replayed all day.
    - wrong: Check the event's created time in place of the header's timestamp
      why: That is read against the same wrong clock, and would refuse honest retries too.
    - wrong: Drop the time check, since the signature is enough
      why: Without it, a captured request verifies for as long as the secret lasts.

- name: generous-morning
  title: A generous morning
  section: async#timeouts
  symptom: A buyer paid once and was credited three times. The provider says that the delivery failed.
  cause:
    - right: Slow work times out, and each retry repeats it
      why: The handler credits at once, and finishes its mail after 14 s. The provider hung up at 10 s and never saw the 200.
    - wrong: The provider made three separate events for the one payment
      why: All three attempts carry one event id.
    - wrong: Copies arrive together and race past the duplicate check
      why: Each attempt is over long before the next begins.
    - wrong: The process crashes after crediting, and never answers
      why: It starts only once, and logs a 200 for each attempt.
  fix:
    - right: Store the event under a unique id, answer, and mail from a worker
      why: The answer no longer waits for the mail, and the unique id makes any retry harmless.
    - wrong: Answer 200 first, and do all the work in a goroutine
      why: A crash would lose an acknowledged payment, and a duplicate would still pay twice.
    - wrong: Ask the provider to wait 30 seconds
      why: The next slow day or lost answer doubles the credit again.
    - wrong: Give up on the mail after five seconds, and answer 500
      why: A 500 brings a retry too, and the credit has already been made.

- name: free-subscription
  title: The free subscription
  section: ordering#versions
  symptom: A customer cancelled, and is no longer billed. The shop still treats the subscription as active.
  cause:
    - right: An older event was applied after a newer one
      why: The change to active failed once. Its retry came after the cancellation, and overwrote it.
    - wrong: The cancellation was lost in the database outage
      why: It arrived once the database was back, and got a 200. The record last changed later still.
    - wrong: The customer subscribed again after cancelling
      why: The last delivery has a lower version than the cancellation, and an id seen before.
    - wrong: One event took effect twice over
      why: Its first attempt could not reach the database, so it took effect only once.
  fix:
    - right: Apply a change only if its version is above the stored one
      why: Compare and write in one transaction, and answer a stale event with 2xx. Without versions, fetch the current state.
    - wrong: Apply a change only if its created time is later than the last
      why: Whole seconds tie, and then a real change is dropped.
    - wrong: Handle deliveries one at a time, in order of arrival
      why: They were handled that way. The order of arrival is what was wrong.
    - wrong: Remember each event's id, and skip any that has been applied
      why: The late event had never been applied, so it would pass.

- name: quiet-hour
  title: The quiet hour
  section: recovery#reconciling
  symptom: Two paid orders were never credited. The handler's output has no error in it, and all is well now.
  cause:
    - right: Nothing was listening until all the tries had been used up
      why: Every connection was refused, so no handler saw a request. The process started again after the last try.
    - wrong: The handler refused the signatures without logging it
      why: That would be an HTTP status. These attempts never got a connection.
    - wrong: The handler was too slow to answer in time
      why: The attempts failed at once, not after 10 s.
    - wrong: A login page in front turned the provider away
      why: That would answer with a redirect, a 401 or a 403.
  fix:
    - right: Fetch missed events from the provider's API, and watch for silence
      why: Feed them through the same idempotent path. Only a check from outside notices an endpoint that is down.
    - wrong: Wait, as the provider retries until it gets a 2xx
      why: Every provider gives up at some point, and this one has.
    - wrong: Add a retry queue inside the handler
      why: It cannot hold requests that never arrived.
    - wrong: Alert on errors in the handler's output, and replay the events it names
      why: A process that is down writes no errors, and names no events.

- name: helpful-support
  title: Support was only helping
  section: idempotency#how-long-to-remember
  symptom: Support resent an event twice while looking into a complaint. The first resend did no harm. The second paid again.
  cause:
    - right: Seen ids are deleted too soon
      why: The id was still known after two days and a restart, and forgotten after nine days.
    - wrong: Seen ids are kept only in memory
      why: The resend just after the restart was recognised.
    - wrong: A resend is given a new event id
      why: All three deliveries have the same id and the same body.
    - wrong: Duplicates are told by their signature header
      why: Each resend is signed afresh, so the first would have paid again too.
  fix:
    - right: Keep ids until no resend can come
      why: Stripe allows a manual resend for 30 days (December 2026). Ids are small, so keeping them for good is often simplest.
    - wrong: Keep ids until the automatic retries have ended
      why: That is about three days here, and people resend much later.
    - wrong: Refuse any event that was created over a week ago
      why: An old event that you really missed could then never be recovered.
    - wrong: Tighten the window on the signed timestamp to a minute
      why: A resend has a fresh timestamp, and passes any window.

- name: second-helping
  title: A second helping
  section: idempotency#how-long-to-remember
  symptom: The handler skips duplicates, and has a test to prove it. Yet now and then an order is credited twice.
  cause:
    - right: Seen ids are kept only in the memory of the process
      why: One id was remembered for six hours. Another was forgotten within seconds, across a restart.
    - wrong: Seen ids expire after a few minutes
      why: A duplicate six hours late was recognised.
    - wrong: Two copies raced past the check for duplicates
      why: The first copy was answered seconds before the second was sent.
    - wrong: A crash came between the credit and the mark
      why: The first attempt ran to its end, and answered 200.
  fix:
    - right: Insert the id under a unique key, in the credit's transaction
      why: The mark then lasts as long as the credit, and all replicas share it.
    - wrong: Write the set of ids to a file when the process shuts down
      why: A killed process has no shutdown, and replicas would not share the file.
    - wrong: Guard the set of ids with a mutex
      why: The set still dies with the process.
    - wrong: Let open requests finish before each restart
      why: None was open. A duplicate can come at any later time.

- name: one-in-a-thousand
  title: One in a thousand
  section: idempotency#check-then-act
  symptom: Very rarely an order is credited twice. Resending the event by hand never makes it happen again.
  cause:
    - right: Two copies both passed a look-up before either was recorded
      why: Only the copies that were sent together paid twice. Those that came in turn were recognised.
    - wrong: The table of seen ids is emptied whenever the process restarts
      why: The process started only once.
    - wrong: A slow answer made the provider retry, and nothing checks for repeats
      why: Every answer took milliseconds, and other repeats were skipped.
    - wrong: The buyer paid twice, by clicking twice
      why: Two payments would be two events, with different ids.
  fix:
    - right: Insert the id under a unique key, and credit only if it was new
      why: The database lets one copy win. Do both in one transaction.
    - wrong: Look the id up a second time, just before the credit
      why: The gap gets smaller, and both copies can still pass through it.
    - wrong: Upsert the id with the status "in progress", and then credit the order
      why: An upsert succeeds for both copies.
    - wrong: Sleep for a random time before the look-up
      why: That makes the collision rarer, not impossible.

- name: green-dashboard
  title: The green dashboard
  section: idempotency#mark-and-work
  symptom: The provider shows every event as delivered. One of the orders was never credited.
  cause:
    - right: The id was marked as seen, and a crash came before the credit
      why: The connection was reset and the process started again. The retry found the mark, and answered 200 with nothing done.
    - wrong: The handler answers first, and lost its background work in a crash
      why: The attempt that met the crash had no answer. No crash followed the 200.
    - wrong: The event was taken for another payment of the same order
      why: No other event names that order.
    - wrong: The retry was refused, because its timestamp was stale
      why: The retry got a 200.
  fix:
    - right: Commit the mark and the credit in one transaction
      why: A crash then leaves both or neither, and the retry does what is missing.
    - wrong: Credit first, and mark the id afterwards
      why: A crash between the two now pays twice.
    - wrong: Delete the mark in a deferred function if the credit fails
      why: A killed process runs no deferred functions.
    - wrong: Answer duplicates with 409
      why: Retries would go on, and each would find the mark and skip the credit.

- name: long-tail
  title: The long tail
  section: replay#retries-are-signed-afresh
  symptom: The database was down for one minute. A payment from that minute was never credited, although it was retried for an hour.
  cause:
    - right: The window is checked against the event's creation time
      why: The retries are signed afresh and the clocks agree, yet just the old event is refused.
    - wrong: The shop's clock jumped during the outage
      why: The two logs agree on the time, and a new event passes two seconds after a refusal.
    - wrong: The failed attempt left the event marked as seen
      why: A duplicate would get a 200, not a refusal.
    - wrong: The provider's retries carry a different body
      why: The length and hash are the same on each try, at both ends.
  fix:
    - right: Check the header's signed timestamp, then resend the event
      why: That is the time of the attempt. An event may be days old and still genuine.
    - wrong: Widen the window to three days, to cover all the retries
      why: A captured request could be replayed for days, and a later resend would still fail.
    - wrong: Skip the time check for any event id that has not been seen before
      why: A request that was captured but never processed would stay valid for ever.
    - wrong: Answer 200 while the database is down, so that no retry is needed
      why: The payment would be acknowledged and lost.

- name: healed-itself
  title: It healed itself
  section: replay#secret-rotation
  symptom: The team rolled the secret, with a day's overlap, and deployed the new one. Deliveries failed for a day, then recovered with no one's help.
  cause:
    - right: The handler checks only one of the header's signatures
      why: With two signatures, only the old secret worked. The new one worked as soon as its signature stood alone.
    - wrong: The new secret was mistyped when it was deployed
      why: The same process later verified a delivery, with no restart.
    - wrong: The process went on using the old secret after the deploy
      why: Then it would have worked during the overlap, and failed after it.
    - wrong: A proxy changed the bodies for a day
      why: Their lengths and hashes match throughout.
  fix:
    - right: Collect every v1 value, and accept if any one of them matches
      why: The header is a list. Parsed into a map, each v1 overwrites the one before.
    - wrong: Check the first v1 value in place of the last
      why: Then the failures come before the deploy, and no order is promised anyway.
    - wrong: Collect every v1 value, and accept if all of them match
      why: Each is made with a different secret, so one secret never matches all.
    - wrong: Roll the secret with no overlap from now on
      why: Every delivery between the roll and the deploy would fail.

- name: half-paid
  title: Half paid
  section: idempotency#choosing-the-key
  symptom: A buyer paid for an order in two equal instalments, and is being chased for the second.
  cause:
    - right: Duplicates are told by their order id
      why: Two events with different ids name one order. The second got a 200 and no credit.
    - wrong: The provider sent the first instalment's event twice
      why: The ids and the bodies differ.
    - wrong: The process died between the mark and the credit
      why: It never restarted, and the only attempt got a 200.
    - wrong: The second event never reached the handler
      why: The handler logged it, with the right hash.
  fix:
    - right: Key on the event's id, and recover the dropped payment
      why: The id is the same on each retry, and differs between payments. To catch one fact under two ids as well, key the credit on the payment's id.
    - wrong: Key on the order together with the amount paid
      why: Equal instalments have the same order and the same amount.
    - wrong: Key on the signature header, which is different for each payment
      why: It is different for each retry too, so duplicates would pay again.
    - wrong: Stop looking for duplicates, as every event is verified
      why: Genuine events come more than once.
