// Package store keeps sweeps in Postgres and schedules their batches on River.
// All SQL is here, and no transaction outlives a call.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// Store is a connection pool to a migrated database.
type Store struct {
	pool    *pgxpool.Pool
	queue   *river.Client[pgx.Tx] // only inserts and cancels
	specs   specCache
	watcher watcher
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

// Open connects with at most so many connections, unless the URL sets
// pool_max_conns higher, and brings the schema up to date.
func Open(ctx context.Context, url string, connections int, logger *slog.Logger) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errors.New("the database URL cannot be read; it should look like postgres://user:password@host/database")
	}
	config.MaxConns = max(config.MaxConns, int32(connections))
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		// A machine that loses power in a transaction must not keep its sweep locked.
		// Compiling these short queries would cost more than running them.
		_, err := conn.Exec(ctx, `SET idle_in_transaction_session_timeout = '20s'; SET jit = off`)
		return err
	}
	s := new(Store)
	if s.pool, err = pgxpool.NewWithConfig(ctx, config); err != nil {
		return nil, err
	}
	if err = s.migrate(ctx, logger); err == nil {
		s.queue, err = river.NewClient(s.Driver(), &river.Config{FetchCooldown: FetchCooldown, Logger: logger})
	}
	if err != nil {
		s.pool.Close()
		return nil, err
	}
	return s, nil
}

// Close waits for the connections in use, and closes them.
func (s *Store) Close() { s.pool.Close() }

// Driver lets a River client share the pool.
func (s *Store) Driver() *riverpgxv5.Driver { return riverpgxv5.New(s.pool) }

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// transact tries again after a deadlock, which River's own updates of jobs can cause.
func (s *Store) transact(ctx context.Context, work func(pgx.Tx) error) error {
	for attempt := 1; ; attempt++ {
		if err := pgx.BeginFunc(ctx, s.pool, work); sqlState(err) != "40P01" || attempt == 5 {
			return err
		}
	}
}

func sqlState(err error) string {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return pgErr.Code
	}
	return ""
}

// Unavailable reports whether an error comes of an outage, so that the same call may work later.
func Unavailable(err error) bool {
	if state := sqlState(err); len(state) == 5 {
		// Lost connection, no resources, shutdown; read-only after a failover, idle too long.
		return slices.Contains([]string{"08", "53", "57"}, state[:2]) || state == "25006" || state == "25P03"
	}
	_, network := errors.AsType[net.Error](err)
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	return network || connecting || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, pgconn.ErrConnClosed) || pgconn.SafeToRetry(err)
}

// Describe words an error for users, without the SQL that Postgres puts in its messages.
func Describe(err error) string {
	if state := sqlState(err); state != "" {
		return fmt.Sprintf("the database refused it (SQLSTATE %s)", state)
	}
	return err.Error()
}
