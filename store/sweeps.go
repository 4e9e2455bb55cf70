package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/schedule"
)

// State is where a sweep is in its life. The last three are final.
type State string

// The states.
const (
	Queued    State = "queued"
	Running   State = "running"
	Succeeded State = "succeeded"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Sweep is a sweep's status.
type Sweep struct {
	ID                    uuid.UUID
	Position              int64
	Name                  string
	Source                string // the name of the file that the spec came from, or empty
	Spec                  json.RawMessage
	EngineVersion         int
	State                 State
	Error                 *string
	Waiting               *Waiting // nil unless a setback holds the sweep up
	Cells                 int
	Total, Done, Reused   int64 // realizations
	ETASeconds            *float64
	CreatedAt             time.Time
	StartedAt, FinishedAt *time.Time
}

// Active reports whether the sweep has not ended.
func (s Sweep) Active() bool { return s.FinishedAt == nil }

// Fraction is the share of the realizations that are done.
func (s Sweep) Fraction() float64 { return float64(s.Done) / float64(s.Total) }

// selectSweeps gives the rows that scanSweep reads.
const selectSweeps = `
	SELECT id, position, name, source, spec, engine_version, state, error, cells,
		realizations_total, realizations_done, realizations_reused,
		CASE WHEN state = 'succeeded' THEN 0
			WHEN state = 'running' AND pace_cost >= 1
			THEN round((greatest(cost_total - cost_done, 0) * pace_seconds / pace_cost)::numeric, 1)::float8 END,
		created_at, started_at, finished_at,
		CASE WHEN finished_at IS NULL THEN ` + oldestNotice + ` END
	FROM sweeps `

func (s *Store) scanSweep(row pgx.CollectableRow) (w Sweep, err error) {
	var notice *string
	err = row.Scan(&w.ID, &w.Position, &w.Name, &w.Source, &w.Spec, &w.EngineVersion, &w.State, &w.Error, &w.Cells,
		&w.Total, &w.Done, &w.Reused, &w.ETASeconds, &w.CreatedAt, &w.StartedAt, &w.FinishedAt, &notice)
	if w.Active() {
		w.Waiting = s.setbacks.waiting(notice)
	}
	if w.Waiting != nil {
		w.ETASeconds = nil
	}
	return w, err
}

// Sweep returns a sweep's status, or ErrNotFound.
func (s *Store) Sweep(ctx context.Context, id uuid.UUID) (Sweep, error) {
	rows, _ := s.pool.Query(ctx, selectSweeps+`WHERE id = $1`, id)
	found, err := pgx.CollectOneRow(rows, s.scanSweep)
	if errors.Is(err, pgx.ErrNoRows) {
		return found, ErrNotFound
	}
	return found, err
}

// Spec returns a sweep's stored spec and its engine version. The error is a TooOldError for that of a later release.
func (s *Store) Spec(ctx context.Context, id uuid.UUID) (stored []byte, version int, err error) {
	err = s.pool.QueryRow(ctx, `SELECT spec, engine_version FROM sweeps WHERE id = $1`, id).Scan(&stored, &version)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNotFound
	}
	return stored, version, cmp.Or(err, CheckEngine(version))
}

// Written returns a sweep's spec as its user wrote it, or nil if that was not kept.
func (s *Store) Written(ctx context.Context, id uuid.UUID) (text []byte, err error) {
	err = s.pool.QueryRow(ctx, `SELECT written FROM sweeps WHERE id = $1`, id).Scan(&text)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNotFound
	}
	return text, err
}

// Origin is how a sweep was asked for. Each part may be empty.
type Origin struct {
	Key     string // makes a submission safe to repeat
	Source  string // the name of the file that the spec came from
	Written []byte // the spec with its user's comments and layout
}

// Insert stores a sweep together with its first jobs. With a key that was used before, it returns that sweep, or
// ErrKeyReused if the specs differ.
func (s *Store) Insert(ctx context.Context, asked *design.Sweep, first schedule.Cutting, origin Origin) (Sweep, error) {
	var id uuid.UUID
	stored, asAsked := asked.JSON(), asked.Fingerprint()
	err := s.transact(ctx, func(tx pgx.Tx) error {
		fresh, fingerprint := uuid.New(), []byte(nil)
		// The update changes nothing, but makes a conflict return the earlier row.
		if err := tx.QueryRow(ctx, `
			INSERT INTO sweeps (id, name, spec, engine_version, idempotency_key, fingerprint,
				cells, realizations_total, cost_total, source, written)
			VALUES ($1, $2, $3, $4, nullif($5, ''), $6, $7, $8, $9, $10, $11)
			ON CONFLICT (idempotency_key) DO UPDATE SET name = sweeps.name
			RETURNING id, fingerprint`,
			fresh, asked.Name, stored, engine.Version, origin.Key, asAsked,
			asked.Cells(), asked.RealizationsInAll(), first.From.Window.CostTotal, storable(origin.Source), origin.Written,
		).Scan(&id, &fingerprint); err != nil {
			return err
		}
		if !asked.HasFingerprint(fingerprint) {
			return ErrKeyReused
		}
		if id != fresh {
			return nil
		}
		if err := addGraphs(ctx, tx, id, asked.Graphs()); err != nil {
			return err
		}
		if err := addRounds(ctx, tx, id, first.Rest...); err != nil {
			return err
		}
		return s.addBatches(ctx, tx, id, first.Batches)
	})
	if err != nil {
		return Sweep{}, err
	}
	return s.Sweep(ctx, id)
}

// Cancel ends a sweep, unless it has ended already, and returns its status.
func (s *Store) Cancel(ctx context.Context, id uuid.UUID) (Sweep, error) {
	if err := s.transact(ctx, func(tx pgx.Tx) error { return s.end(ctx, tx, id, Cancelled, "") }); err != nil {
		return Sweep{}, err
	}
	return s.Sweep(ctx, id)
}

// Delete removes a sweep with its results and its jobs. The cancellation commits first,
// so that workers do not wait for a large sweep's rows to go.
func (s *Store) Delete(ctx context.Context, id uuid.UUID) error {
	if _, err := s.Cancel(ctx, id); err != nil {
		return err
	}
	return s.transact(ctx, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `DELETE FROM river_job WHERE args @> jsonb_build_object('sweep', $1::uuid)`, id); err != nil {
			return err
		}
		deleted, err := tx.Exec(ctx, `DELETE FROM sweeps WHERE id = $1`, id)
		if err == nil && deleted.RowsAffected() == 0 {
			return ErrNotFound
		}
		return err
	})
}

// end is the only way into a final state, and does nothing to a sweep that is in one.
func (s *Store) end(ctx context.Context, tx pgx.Tx, id uuid.UUID, state State, reason string) error {
	ended, err := tx.Exec(ctx, `
		UPDATE sweeps SET state = $2, error = nullif($3, ''), finished_at = clock_timestamp()
		WHERE id = $1 AND finished_at IS NULL`, id, state, reason)
	if err != nil || ended.RowsAffected() == 0 {
		return err
	}
	rows, _ := tx.Query(ctx, `
		WITH dropped AS (DELETE FROM rounds WHERE sweep_id = $1)
		DELETE FROM batches WHERE sweep_id = $1 RETURNING job_id`, id)
	jobs, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	if err != nil {
		return err
	}
	return s.cancelJobs(ctx, tx, jobs)
}
