package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"waggle/internal/engine"
	"waggle/internal/method"
	"waggle/internal/schedule"
)

// Assignment is a batch as a worker takes it up.
type Assignment struct {
	schedule.Batch
	Slots  int // of all live workers
	Losses int // how often it was given a new job
	Need   Need
	// FatalMemory is the memory of a worker that died while the batch held most of it, or 0.
	FatalMemory int64
}

// Begin loads a batch and marks its sweep as running. It returns ErrBatchGone if
// there is nothing to do, or the sweep belongs to a later engine version.
func (s *Store) Begin(ctx context.Context, job BatchJob) (a Assignment, err error) {
	err = s.pool.QueryRow(ctx, `
		WITH started AS (
			UPDATE sweeps SET state = 'running', started_at = clock_timestamp(), progressed_at = clock_timestamp()
			WHERE id = $1 AND state = 'queued' AND engine_version <= $3)
		SELECT ranges, goals, cost, (SELECT coalesce(sum(slots), 0) FROM live_workers), losses, needs_memory, needs_reason,
			CASE WHEN losses > 0 AND risked_by IS NOT NULL AND NOT EXISTS (SELECT FROM live_workers WHERE id = risked_by)
				THEN risked_memory ELSE 0 END
		FROM batches b JOIN sweeps s ON s.id = b.sweep_id
		WHERE s.id = $1 AND b.id = $2 AND engine_version <= $3`, job.Sweep, job.Batch, engine.Version,
	).Scan(&a.Ranges, &a.Goals, &a.Cost, &a.Slots, &a.Losses, &a.Need.Bytes, &a.Need.Reason, &a.FatalMemory)
	if errors.Is(err, pgx.ErrNoRows) {
		return a, ErrBatchGone
	}
	return a, err
}

// Counted gives how many realizations are stored for the point of each checkpoint.
func (s *Store) Counted(ctx context.Context, id uuid.UUID, checkpoints []schedule.Checkpoint) ([]int64, error) {
	return counted(ctx, s.pool, id, checkpoints)
}

func counted(ctx context.Context, db querier, id uuid.UUID, checkpoints []schedule.Checkpoint) ([]int64, error) {
	if len(checkpoints) == 0 {
		return nil, nil
	}
	var firsts, ends []int
	for _, c := range checkpoints {
		firsts, ends = append(firsts, c.First), append(ends, c.End)
	}
	rows, _ := db.Query(ctx, `
		SELECT (SELECT coalesce(sum(count), 0) FROM pieces WHERE sweep_id = $1 AND cell >= p.first_cell AND cell < p.end_cell)
		FROM unnest($2::integer[], $3::integer[]) WITH ORDINALITY p(first_cell, end_cell, place) ORDER BY place`,
		id, firsts, ends)
	return pgx.CollectRows(rows, pgx.RowTo[int64])
}

// Outcome is what a worker made of a batch.
type Outcome struct {
	Pieces []method.Piece
	Cost   float64 // of the pieces
	Took   time.Duration
	Left   []schedule.Round // what the pieces do not cover
	// Verdicts are those of the checkpoints that the pieces reach, and Unreached are the batch's other checkpoints.
	Verdicts  []schedule.Verdict
	Unreached []schedule.Checkpoint
}

// Finish stores a batch's outcome and completes its job, all or none, and ends the sweep if no work is left. ctx is
// the job's. A batch counts once: later deliveries get ErrBatchGone. The error is ErrOutdated if other batches have
// finished meanwhile, so that this one now reaches a checkpoint for which it has no verdict.
func (s *Store) Finish(ctx context.Context, job *river.Job[BatchJob], outcome Outcome) error {
	id := job.Args.Sweep
	return s.finish(ctx, job, func(tx pgx.Tx) error {
		if err := addRounds(ctx, tx, id, outcome.Left...); err != nil {
			return err
		}
		if err := record(ctx, tx, id, outcome); err != nil {
			return err
		}
		return applyVerdicts(ctx, tx, id, outcome)
	})
}

// finish does what is common to all batches around the writing of one's outcome.
func (s *Store) finish(ctx context.Context, job *river.Job[BatchJob], write func(pgx.Tx) error) error {
	id := job.Args.Sweep
	return s.transact(ctx, func(tx pgx.Tx) error {
		if _, err := lock(ctx, tx, id); err != nil {
			return err
		}
		deleted, err := tx.Exec(ctx, `DELETE FROM batches WHERE id = $1`, job.Args.Batch)
		if err != nil {
			return err
		} else if deleted.RowsAffected() == 0 {
			return ErrBatchGone
		}
		if err := write(tx); err != nil {
			return err
		}
		// The job's row is gone if this worker was taken for dead. Its result is as good.
		_, err = river.JobCompleteTx[*riverpgxv5.Driver](ctx, tx, job)
		if err != nil && !errors.Is(err, rivertype.ErrNotFound) {
			return err
		}
		var workLeft bool
		if err := tx.QueryRow(ctx, `
			SELECT EXISTS (SELECT FROM rounds WHERE sweep_id = $1) OR EXISTS (SELECT FROM batches WHERE sweep_id = $1)`,
			id).Scan(&workLeft); err != nil || workLeft {
			return err
		}
		return s.end(ctx, tx, id, Succeeded, "")
	})
}

// The pace, which gives the ETA, and what batches are seen to cost, which sizes the next, are ratios of two fading sums.
// At each batch such a sum becomes memory·sum + the batch's own value.
const (
	paceMemory = 0.97
	seenMemory = 0.5
)

// record stores the pieces, and counts them in the sweep's progress.
func record(ctx context.Context, tx pgx.Tx, id uuid.UUID, outcome Outcome) error {
	var done, reused int64
	for _, p := range outcome.Pieces {
		if done += int64(p.Count); p.Reused {
			reused += int64(p.Count)
		}
	}
	writes := new(pgx.Batch)
	queuePieces(writes, id, outcome.Pieces)
	computedCost := outcome.Cost * float64(done-reused) / float64(done)
	// greatest() keeps a long run of reused batches from fading the cost into an underflow.
	writes.Queue(`
		UPDATE sweeps SET realizations_done = realizations_done + $2, realizations_reused = realizations_reused + $3,
			cost_done = cost_done + $4,
			pace_cost = greatest(pace_cost * $6 + $5, 0.5),
			pace_seconds = pace_seconds * $6 + greatest(extract(epoch FROM clock_timestamp() - progressed_at), 0),
			progressed_at = clock_timestamp()
		WHERE id = $1`, id, done, reused, outcome.Cost, computedCost, paceMemory)
	if computedCost > 0 {
		writes.Queue(`
			UPDATE sweeps SET seen_cost = seen_cost * $2 + $3, seen_nanoseconds = seen_nanoseconds * $2 + $4 WHERE id = $1`,
			id, seenMemory, computedCost, float64(outcome.Took))
	}
	return tx.SendBatch(ctx, writes).Close()
}

// applyVerdicts gives each judged point its next round, or takes what it will not need off the sweep's totals. The
// outcome's pieces are stored by now.
func applyVerdicts(ctx context.Context, tx pgx.Tx, id uuid.UUID, outcome Outcome) error {
	counts, err := counted(ctx, tx, id, outcome.Unreached)
	if err != nil {
		return err
	}
	for i, c := range outcome.Unreached {
		if counts[i] >= c.Realizations() {
			return ErrOutdated
		}
	}
	if len(outcome.Verdicts) == 0 {
		return nil
	}
	var next []schedule.Round
	var spared int64
	var sparedCost float64
	for _, v := range outcome.Verdicts {
		next, spared, sparedCost = append(next, v.Next), spared+v.Spared, sparedCost+v.SparedCost
	}
	if err := addRounds(ctx, tx, id, next...); err != nil {
		return err
	}
	_, err = tx.Exec(ctx, `
		UPDATE sweeps SET realizations_total = realizations_total - $2, cost_total = cost_total - $3 WHERE id = $1`,
		id, spared, sparedCost)
	return err
}

// Fail ends a sweep because one of its batches cannot succeed, unless that batch is gone.
func (s *Store) Fail(ctx context.Context, job BatchJob, cause string) error {
	return s.transact(ctx, func(tx pgx.Tx) error { return s.fail(ctx, tx, job, cause) })
}

func (s *Store) fail(ctx context.Context, tx pgx.Tx, job BatchJob, cause string) error {
	if _, err := lock(ctx, tx, job.Sweep); err != nil {
		return err
	}
	var cell int
	err := tx.QueryRow(ctx, `SELECT (ranges->0->'cell')::integer FROM batches WHERE id = $1`, job.Batch).Scan(&cell)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil
	} else if err != nil {
		return err
	}
	return s.end(ctx, tx, job.Sweep, Failed, fmt.Sprintf("the batch that starts at cell %d %s", cell, cause))
}
