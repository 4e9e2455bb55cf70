package store

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"waggle/internal/design"
	"waggle/internal/schedule"
	"waggle/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, db pgtest.Database) (*Store, error) {
	s, err := Open(t.Context(), string(db), 4, slog.New(slog.DiscardHandler))
	if err == nil {
		t.Cleanup(s.Close)
	}
	return s, err
}

func specOf() *design.Sweep {
	return must(design.Read([]byte(`{"parameters":{"quality":[9,10],"interdependence":0.3}}`)))
}

func TestProcessesCanMigrateAndSubmitAtOnce(t *testing.T) {
	t.Parallel()
	db := pgtest.New(t)
	var group errgroup.Group
	for range 6 {
		group.Go(func() error {
			s, err := open(t, db)
			if err == nil {
				_, err = submit(t.Context(), s, specOf(), "one key", "")
			}
			return err
		})
	}
	if err := group.Wait(); err != nil || db.Int(t, `SELECT count(*) FROM sweeps`) != 1 || db.Int(t, `SELECT count(*) FROM river_job`) != schedule.SpareBatches {
		t.Errorf("%v, or more than one sweep", err)
	}
}

func TestANewerSchemaIsRefused(t *testing.T) {
	t.Parallel()
	db := pgtest.New(t)
	must(open(t, db))
	db.Exec(t, `INSERT INTO waggle_migration (version_id, is_applied) VALUES (999, true)`)
	if _, err := open(t, db); err == nil || !strings.Contains(err.Error(), "schema version 999, which is newer") {
		t.Errorf("got %v", err)
	}
}

func TestASweepIsNotStoredWithoutItsJobs(t *testing.T) {
	t.Parallel()
	db := pgtest.New(t)
	s := must(open(t, db))
	db.Exec(t, `ALTER TABLE river_job ADD CHECK (false)`)
	if _, err := submit(t.Context(), s, specOf(), "", ""); err == nil || Unavailable(err) || db.Int(t, `SELECT count(*) FROM sweeps`) > 0 {
		t.Errorf("got %v, or a sweep was stored", err)
	}
}

func TestResultsOfADeletedSweepAreAnError(t *testing.T) {
	t.Parallel()
	s := must(open(t, pgtest.New(t)))
	id := must(submit(t.Context(), s, specOf(), "", "")).ID
	got := s.Delete(t.Context(), id)
	for _, err := range s.Tallies(t.Context(), id, specOf().All()) {
		got = errors.Join(got, err)
	}
	if !errors.Is(got, ErrNotFound) {
		t.Errorf("got %v", got)
	}
}

func submit(ctx context.Context, s *Store, asked *design.Sweep, key, source string) (Sweep, error) {
	window, err := s.EmptyWindow(ctx)
	if err != nil {
		return Sweep{}, err
	}
	return s.Insert(ctx, asked, must(schedule.New(asked).Begin(ctx, window)), Origin{Key: key, Source: source})
}
