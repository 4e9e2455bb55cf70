// Package store keeps sweeps in Postgres, and their batches in River's queue. All SQL is here, and no
// transaction outlives a call. Package schedule decides which batches there are, and defines the words for them.
//
// A setback is an error of the database that may pass, such as a restart or a full disk. Workers wait it out.
package store

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// Store is a connection pool to a migrated database.
type Store struct {
	pool     *pgxpool.Pool
	queue    *river.Client[pgx.Tx] // only inserts and cancels
	logger   *slog.Logger
	watcher  watcher
	setbacks *setbacks
	schema   int64 // the latest version that this release knows
}

// Errors that a caller can act on.
var (
	ErrNotFound  = errors.New("no such sweep")
	ErrKeyReused = errors.New("this Idempotency-Key was used for a different spec")
	ErrBadCursor = errors.New("the cursor is not one that this list gave")
	ErrBatchGone = errors.New("the batch is finished, or its sweep has ended")
)

// FetchCooldown replaces River's 100 ms, which would leave workers idle between batches.
const FetchCooldown = time.Millisecond

// sessionSettings are what the code assumes, whatever the defaults of the database or the role.
const sessionSettings = `
	-- A statement that has waited for a sweep's lock must see what the lock's last holder wrote.
	SET default_transaction_isolation = 'read committed';
	SET lock_timeout = 0;
	-- A machine that loses power in a transaction must not keep its sweep locked.
	SET idle_in_transaction_session_timeout = '20s';
	-- Compiling these short queries would cost more than running them.
	SET jit = off`

// Open connects with a pool of at most so many connections, unless the URL sets pool_max_conns, and brings
// the schema up to date.
func Open(ctx context.Context, url string, connections int, logger *slog.Logger) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx's own message may quote the password.
		return nil, errors.New("the database URL, or a PG… variable beside it, cannot be read; " +
			"the URL should look like postgres://user:password@host/database")
	}
	if !setsPoolSize(url) {
		config.MaxConns = int32(connections) // pgx's default is the number of CPUs
	}
	config.MaxConns = max(config.MaxConns, fewestConnections)
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sessionSettings)
		return err
	}
	s := &Store{logger: logger, setbacks: newSetbacks()}
	config.ConnConfig.Tracer = setbackTracer{setbacks: s.setbacks, reconnect: func() { s.pool.Reset() }}
	if s.pool, err = pgxpool.NewWithConfig(ctx, config); err != nil {
		return nil, err
	}
	if err = s.migrate(ctx); err == nil {
		s.queue, err = river.NewClient(s.Driver(), &river.Config{FetchCooldown: FetchCooldown, Logger: s.RiverLogger()})
	}
	if err != nil {
		s.pool.Close()
		return nil, err
	}
	s.setbacks.startReporting(ctx, s.pool, logger)
	return s, nil
}

// fewestConnections leaves one for work while another bears the notice of a setback.
const fewestConnections = 2

// setsPoolSize reads the URL again, because pgxpool removes its own settings from the configuration.
func setsPoolSize(url string) bool {
	config, err := pgconn.ParseConfig(url)
	return err == nil && config.RuntimeParams["pool_max_conns"] != ""
}

// Close waits for the connections in use, and closes them.
func (s *Store) Close() {
	s.setbacks.stopReporting()
	s.pool.Close()
}

// Driver lets a River client share the pool.
func (s *Store) Driver() *riverpgxv5.Driver { return riverpgxv5.New(s.pool) }

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// transact tries again after a deadlock, which River's own updates of jobs can cause. It also tries once more
// after an error that may have been the connection's own, for the tracer has then replaced them all.
func (s *Store) transact(ctx context.Context, work func(pgx.Tx) error) error {
	const deadlock, attempts = "40P01", 5
	for attempt := 1; ; attempt++ {
		err := pgx.BeginFunc(ctx, s.pool, work)
		if again := sqlState(err) == deadlock && attempt < attempts || staleSession(err) && attempt == 1; !again {
			return err
		}
	}
}
