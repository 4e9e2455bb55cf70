package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"waggle/internal/engine"
	"waggle/internal/schedule"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Silence is how long a worker may go unheard before it counts as dead. The
// live_workers view has the same figure.
const Silence = 10 * time.Second

// maxLosses tells a batch that kills its workers from one that is only unlucky.
const maxLosses = 25

// Adopt moves the waiting jobs of earlier engines to Queue. They keep their place in time, so old and new
// sweeps take turns on the same slots.
func (s *Store) Adopt(ctx context.Context) error {
	var earlier []string
	for version := 1; version < engine.Version; version++ {
		earlier = append(earlier, queueOf(version))
	}
	_, err := s.pool.Exec(ctx, `
		UPDATE river_job SET queue = $1 WHERE id IN (
			SELECT id FROM river_job WHERE state IN ('available', 'retryable') AND queue = ANY ($2)
			FOR UPDATE SKIP LOCKED)`, Queue, earlier)
	return err
}

// NarrowSweeps lists the sweeps that have work to give out and room for it: a worker has joined, or one has died
// between finishing a batch and cutting the next.
func (s *Store) NarrowSweeps(ctx context.Context) ([]uuid.UUID, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT id FROM sweeps s
		WHERE finished_at IS NULL AND engine_version <= $2 AND EXISTS (SELECT FROM rounds WHERE sweep_id = s.id)
			AND `+batchesInWindow+` < $1 + `+liveSlots, schedule.SpareBatches, engine.Version)
	return pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
}

type lostBatch struct {
	BatchJob
	Job    int64
	Losses int
}

// Recover gives a new job to each batch that nobody will finish: its worker is
// dead, or River has discarded or lost its job. It returns how many there were.
// Any number of processes may call it at once. Just after a restart of Postgres
// every worker looks dead, so none is judged then.
func (s *Store) Recover(ctx context.Context) (recovered int, err error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT b.sweep_id, b.id, b.job_id, b.losses
		FROM batches b JOIN sweeps s ON s.id = b.sweep_id LEFT JOIN river_job j ON j.id = b.job_id
		WHERE s.engine_version <= $1 AND (j.id IS NULL OR j.finalized_at IS NOT NULL OR (
			j.state = 'running' AND greatest(j.attempted_at, pg_postmaster_start_time()) < now() - $2::interval
			AND NOT EXISTS (SELECT FROM live_workers WHERE b.id = ANY (batches))))`, engine.Version, Silence)
	lost, err := pgx.CollectRows(rows, pgx.RowToStructByPos[lostBatch])
	for _, b := range lost {
		err = errors.Join(err, s.transact(ctx, func(tx pgx.Tx) error { return s.requeue(ctx, tx, b) }))
	}
	if err != nil {
		return 0, err
	}
	return len(lost), s.forgetDeadWorkers(ctx)
}

func (s *Store) requeue(ctx context.Context, tx pgx.Tx, b lostBatch) error {
	if active, err := lock(ctx, tx, b.Sweep); !active {
		return err
	}
	stillLost, err := tx.Exec(ctx, `SELECT FROM batches WHERE id = $1 AND job_id = $2`, b.Batch, b.Job)
	if err != nil || stillLost.RowsAffected() == 0 {
		return err
	}
	if b.Losses+1 >= maxLosses {
		cause := fmt.Sprintf("was lost %d times; its workers may be running out of memory", maxLosses)
		return s.fail(ctx, tx, b.BatchJob, cause)
	}
	job := newJob(b.BatchJob, schedule.Newcomer)
	inserted, err := s.queue.InsertTx(ctx, tx, job.Args, job.InsertOpts)
	if err != nil {
		return err
	}
	_, err = tx.Exec(ctx, `
		WITH old AS (DELETE FROM river_job WHERE id = $3)
		UPDATE batches SET job_id = $2, losses = losses + 1 WHERE id = $1`, b.Batch, inserted.Job.ID, b.Job)
	return err
}
