package store

import (
	"log/slog"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"waggle/internal/testkit/pgtest"
)

// fillPool runs a query on each of several connections.
func fillPool(t *testing.T, s *Store, sql string) {
	var held []*pgxpool.Conn
	for range s.pool.Config().MaxConns - 1 { // one may bear a notice
		conn := must(s.pool.Acquire(t.Context()))
		rows, _ := conn.Query(t.Context(), sql)
		must(pgx.CollectRows(rows, pgx.RowToMap))
		held = append(held, conn)
	}
	for _, conn := range held {
		conn.Release()
	}
}

func TestTheFirstSubmissionAfterAReadOnlySpellIsStored(t *testing.T) {
	t.Parallel()
	db := pgtest.New(t)
	s := must(open(t, db))
	readOnly := func(setting string) {
		db.Exec(t, `BEGIN READ WRITE; DO $$ BEGIN
			EXECUTE format('ALTER DATABASE %I SET default_transaction_read_only = `+setting+`', current_database());
			END $$; COMMIT`)
	}
	for name, write := range map[string]func() error{
		"a submission": func() error {
			_, err := submit(t.Context(), s, specOf(), "", "")
			return err
		},
		"River's second try": func() error {
			_ = s.Driver().GetExecutor().Exec(t.Context(), `DELETE FROM river_leader`)
			return s.Driver().GetExecutor().Exec(t.Context(), `DELETE FROM river_leader`)
		},
	} {
		readOnly("on")
		s.pool.Reset()
		if err := write(); sqlState(err) != "25006" {
			t.Fatalf("%s while read-only: %v", name, err)
		}
		fillPool(t, s, `SELECT 1`)
		readOnly("off")
		if err := write(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestATransactionOutlivesAMigrationThatChangesItsResult(t *testing.T) {
	t.Parallel()
	const query = `SELECT cells FROM sweeps`
	db := pgtest.New(t)
	s := must(open(t, db))
	fillPool(t, s, query)
	db.Exec(t, `ALTER TABLE sweeps ALTER cells TYPE bigint`)
	var errs []error
	err := s.transact(t.Context(), func(tx pgx.Tx) error {
		rows, _ := tx.Query(t.Context(), query)
		_, err := pgx.CollectRows(rows, pgx.RowTo[int])
		errs = append(errs, err)
		return err
	})
	if err != nil || !StalePlan(errs[0]) {
		t.Errorf("the attempts gave %v", errs)
	}
}

func TestThePoolHasTheSizeAskedForUnlessTheURLSetsOne(t *testing.T) {
	t.Parallel()
	db := string(pgtest.New(t))
	// pgx's own default is never below 4.
	for setting, want := range map[string]int32{"": 3, "&pool_max_conns=40": 40, "&pool_max_conns=2": 2, "&pool_max_conns=1": 2} {
		s := must(Open(t.Context(), db+setting, 3, slog.New(slog.DiscardHandler)))
		must(submit(t.Context(), s, specOf(), "", ""))
		if got := s.pool.Stat().MaxConns(); got != want {
			t.Errorf("%q gives %d connections, want %d", setting, got, want)
		}
		s.Close()
	}
}
