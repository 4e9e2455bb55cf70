package store

import (
	"context"

	"waggle/internal/engine"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Worker is what a worker process reports of itself.
type Worker struct {
	ID               uuid.UUID
	Slots            int
	EventNanoseconds float64
	EventsPerSecond  float64
	Memory           int64       // the bytes that its batches may hold together
	Batches          []uuid.UUID // in hand
}

// Heartbeat records that a worker lives, and returns those of its batches that are gone.
func (s *Store) Heartbeat(ctx context.Context, w Worker) (gone []uuid.UUID, err error) {
	rows, _ := s.pool.Query(ctx, `
		WITH beat AS (
			INSERT INTO workers VALUES ($1, $2, $3, $4, $5, coalesce($6::uuid[], '{}'), now(), $7)
			ON CONFLICT (id) DO UPDATE
			SET events_per_second = excluded.events_per_second, batches = excluded.batches, seen_at = now())
		SELECT held FROM unnest($6::uuid[]) held WHERE NOT EXISTS (SELECT FROM batches WHERE id = held)`,
		w.ID, engine.Version, w.Slots, w.EventNanoseconds, w.EventsPerSecond, w.Batches, w.Memory)
	return pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
}

// Retire removes a worker that has stopped, and clears its batches of the suspicion that they ended it.
func (s *Store) Retire(ctx context.Context, worker uuid.UUID) error {
	_, err := s.pool.Exec(ctx, `
		WITH cleared AS (UPDATE batches SET risked_by = NULL WHERE risked_by = $1)
		DELETE FROM workers WHERE id = $1`, worker)
	return err
}

// Load is the state of the whole service, across its processes.
type Load struct {
	QueuedBatches, RunningBatches, WaitingRealizations float64
	Slots, EventsPerSecond                             float64
	Sweeps                                             map[State]float64
}

// Load measures the queue and the workers.
func (s *Store) Load(ctx context.Context) (Load, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT * FROM
			(SELECT count(*) FILTER (WHERE state <> 'running'), count(*) FILTER (WHERE state = 'running')
				FROM batches b JOIN river_job j ON j.id = b.job_id) jobs,
			(SELECT coalesce(sum(realizations_total - realizations_done), 0) FROM sweeps WHERE finished_at IS NULL) waiting,
			(SELECT coalesce(sum(slots), 0), coalesce(sum(events_per_second), 0) FROM live_workers) workers,
			(SELECT json_object_agg(state, count) FROM (SELECT state, count(*) FROM sweeps GROUP BY state) counts) states`)
	return pgx.CollectOneRow(rows, pgx.RowToStructByPos[Load])
}

func (s *Store) forgetDeadWorkers(ctx context.Context) error {
	_, err := s.pool.Exec(ctx, `DELETE FROM workers WHERE seen_at < now() - interval '10 minutes'`)
	return err
}
