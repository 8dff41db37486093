// Package probe is a learner's program with one behaviour for each path.
package probe

import (
	"context"
	"database/sql"
	"dojo/probe/compute"
	"dojo/shop"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"sync"
	"time"
)

func New(env shop.Env) (http.Handler, error) {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	mux := http.NewServeMux()
	mux.HandleFunc("/compute/{seed}", func(w http.ResponseWriter, r *http.Request) {
		seed, _ := strconv.ParseUint(r.PathValue("seed"), 10, 64)
		io.WriteString(w, compute.Answer(seed))
	})
	mux.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		w.Header().Set("Early", "yes")
		w.WriteHeader(http.StatusCreated)
		w.Header().Set("Late", "yes")
		w.WriteHeader(http.StatusTeapot)
		fmt.Fprint(w, r.Method, " ", r.Host, " ", r.URL, " ", r.Header["Twice"], " ", string(body))
	})
	mux.HandleFunc("/flush", func(w http.ResponseWriter, _ *http.Request) {
		http.NewResponseController(w).Flush()
		time.Sleep(time.Minute)
		fmt.Println("woke")
	})
	mux.HandleFunc("/return", func(_ http.ResponseWriter, r *http.Request) {
		go func() {
			<-r.Context().Done()
			_, err := r.Body.Read(make([]byte, 1))
			fmt.Println(r.Context().Err(), "|", err)
		}()
	})
	mux.HandleFunc("/wait", func(_ http.ResponseWriter, r *http.Request) {
		<-r.Context().Done() // waits
		fmt.Println(r.Context().Err())
	})
	mux.HandleFunc("/lock", func(http.ResponseWriter, *http.Request) {
		var mu sync.Mutex
		mu.Lock()
		mu.Lock() // locks
	})
	mux.HandleFunc("/panic", func(http.ResponseWriter, *http.Request) {
		panic("on purpose") // panics
	})
	mux.HandleFunc("/calls/{timeout}", func(w http.ResponseWriter, r *http.Request) {
		timeout, _ := time.ParseDuration(r.PathValue("timeout"))
		for _, call := range []func(context.Context) error{
			func(ctx context.Context) error { return env.Mail.Send(ctx, shop.Receipt{}) },
			func(ctx context.Context) error { _, err := env.Provider.Subscription(ctx, "sub"); return err },
			func(ctx context.Context) error { _, err := env.Provider.Events(ctx, ""); return err },
			func(ctx context.Context) error { _, err := env.DB.ExecContext(ctx, "slow"); return err },
			func(ctx context.Context) error { _, err := env.DB.QueryContext(ctx, "slow"); return err },
		} {
			ctx, cancel := context.WithTimeout(r.Context(), timeout)
			fmt.Fprintln(w, call(ctx))
			cancel()
		}
	})
	mux.HandleFunc("/values", func(w http.ResponseWriter, _ *http.Request) {
		var at, stamped time.Time
		var yes bool
		var null sql.NullString
		var blob, empty, none []byte
		_, err := env.DB.Exec(`CREATE TABLE v (a TIMESTAMP, b, c, d, e, f, g DATETIME DEFAULT CURRENT_TIMESTAMP);
			INSERT INTO v (a, b, c, d, e, f) VALUES (?, ?, ?, ?, ?, ?)`,
			time.Date(2020, 1, 2, 4, 4, 5, 6, time.FixedZone("", 3600)), true, nil, []byte{0, 255}, []byte{}, []byte(nil))
		if err == nil {
			err = env.DB.QueryRow("SELECT * FROM v").Scan(&at, &yes, &null, &blob, &empty, &none, &stamped)
		}
		fmt.Fprintln(w, err, at.Format(time.RFC3339Nano), yes, null.Valid, blob, empty == nil, none == nil, stamped.Year())
	})
	mux.HandleFunc("/transactions", func(w http.ResponseWriter, r *http.Request) {
		env.DB.Exec("CREATE TABLE ledger (order_id, cents)")
		for _, end := range []string{"commit", "rollback", "cancel"} {
			ctx, cancel := context.WithCancel(r.Context())
			tx, _ := env.DB.BeginTx(ctx, nil)
			shop.Credit(ctx, tx, end, 1)
			if end == "commit" {
				tx.Commit()
			} else if end == "rollback" {
				tx.Rollback()
			}
			cancel()
			time.Sleep(time.Second)
		}
		var kept string
		_, err := env.DB.Exec("INSERT INTO ledger VALUES ('after', 1)")
		env.DB.QueryRow("SELECT group_concat(order_id) FROM ledger").Scan(&kept)
		fmt.Fprintln(w, err, kept)
	})
	mux.HandleFunc("/outside", func(w http.ResponseWriter, _ *http.Request) {
		_, fileErr := os.ReadDir(".")
		input, _ := io.ReadAll(os.Stdin)
		fmt.Fprintln(w, fileErr != nil, len(os.Environ()), len(input), time.Now().Year())
	})
	mux.HandleFunc("/exit", func(http.ResponseWriter, *http.Request) { os.Exit(3) })
	return mux, nil
}
