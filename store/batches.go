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

	"waggle/internal/spec"
	"waggle/internal/sweep"
)

// Assignment is what a worker needs to compute a batch.
type Assignment struct {
	Spec   *spec.Spec
	Ranges []sweep.Range
	Known  []sweep.Piece // stored pieces that lie within the ranges
	Slots  int           // of all live workers
}

// Begin loads a batch and marks its sweep as running. It returns ErrBatchGone if
// there is nothing to do, or the sweep belongs to a later engine version.
func (s *Store) Begin(ctx context.Context, job BatchJob) (a Assignment, err error) {
	err = s.pool.QueryRow(ctx, `
		WITH started AS (
			UPDATE sweeps SET state = 'running', started_at = clock_timestamp(), progressed_at = clock_timestamp()
			WHERE id = $1 AND state = 'queued' AND engine_version <= $3)
		SELECT ranges, (SELECT coalesce(sum(slots), 0) FROM live_workers)
		FROM batches b JOIN sweeps s ON s.id = b.sweep_id
		WHERE s.id = $1 AND b.id = $2 AND engine_version <= $3`,
		job.Sweep, job.Batch, spec.EngineVersion).Scan(&a.Ranges, &a.Slots)
	if err == nil {
		a.Spec, err = s.Spec(ctx, job.Sweep)
	}
	if errors.Is(err, pgx.ErrNoRows) || errors.Is(err, ErrNotFound) {
		return a, ErrBatchGone
	} else if err != nil {
		return a, err
	}
	a.Known, err = s.reusable(ctx, a.Spec, a.Ranges)
	return a, err
}

// Outcome is what a worker made of a batch.
type Outcome struct {
	sweep.Computed
	Took time.Duration
}

// Finish stores a batch's pieces, completes its job and queues what follows, all or none. A batch counts once: later
// deliveries get ErrBatchGone. ctx is the job's.
func (s *Store) Finish(ctx context.Context, job *river.Job[BatchJob], asked *spec.Spec, outcome Outcome) error {
	id := job.Args.Sweep
	return s.transact(ctx, func(tx pgx.Tx) error {
		if _, err := lock(ctx, tx, id); err != nil {
			return err
		}
		var batch sweep.Batch
		err := tx.QueryRow(ctx, `DELETE FROM batches WHERE id = $1 RETURNING ranges, goals, cost`, job.Args.Batch).
			Scan(&batch.Ranges, &batch.Goals, &batch.Cost)
		if errors.Is(err, pgx.ErrNoRows) {
			return ErrBatchGone
		} else if err != nil {
			return err
		}
		if err := addRounds(ctx, tx, id, batch.Rounds(outcome.Left)...); err != nil {
			return err
		}
		for _, left := range outcome.Left {
			batch.Cost = max(0, batch.Cost-sweep.RangeCost(asked, left))
		}
		if err := record(ctx, tx, id, batch.Cost, outcome); err != nil {
			return err
		}
		if len(asked.Precision) > 0 {
			if err := judgePoints(ctx, tx, id, asked, batch); err != nil {
				return err
			}
		}
		// The job's row is gone if this worker was taken for dead. Its result is as good.
		_, err = river.JobCompleteTx[*riverpgxv5.Driver](ctx, tx, job)
		if err != nil && !errors.Is(err, rivertype.ErrNotFound) {
			return err
		}
		return s.refill(ctx, tx, id, asked)
	})
}

// The pace, which gives the ETA, and what batches are seen to cost, which sizes the next, are ratios of two fading sums.
// At each batch such a sum becomes memory·sum + the batch's own value.
const (
	paceMemory = 0.97
	seenMemory = 0.5
)

// record stores the pieces that cover so much of the sweep's cost.
func record(ctx context.Context, tx pgx.Tx, id uuid.UUID, cost float64, outcome Outcome) error {
	var done, reused int64
	for _, p := range outcome.Pieces {
		if done += int64(p.Count); p.Reused {
			reused += int64(p.Count)
		}
	}
	writes := new(pgx.Batch)
	queuePieces(writes, id, outcome.Pieces)
	computedCost := cost * float64(done-reused) / float64(done)
	// greatest() keeps a long run of reused batches from fading the cost into an underflow.
	writes.Queue(`
		UPDATE sweeps SET realizations_done = realizations_done + $2, realizations_reused = realizations_reused + $3,
			cost_done = cost_done + $4,
			pace_cost = greatest(pace_cost * $6 + $5, 0.5),
			pace_seconds = pace_seconds * $6 + greatest(extract(epoch FROM clock_timestamp() - progressed_at), 0),
			progressed_at = clock_timestamp()
		WHERE id = $1`, id, done, reused, cost, computedCost, paceMemory)
	if computedCost > 0 {
		writes.Queue(`
			UPDATE sweeps SET seen_cost = seen_cost * $2 + $3, seen_nanoseconds = seen_nanoseconds * $2 + $4 WHERE id = $1`,
			id, seenMemory, computedCost, float64(outcome.Took))
	}
	return tx.SendBatch(ctx, writes).Close()
}

// judgePoints gives each point whose round the batch completed its next round, or takes what it will not need off the
// sweep's totals. A point has one round at a time, so what is decided depends only on its first goal realizations.
func judgePoints(ctx context.Context, tx pgx.Tx, id uuid.UUID, asked *spec.Spec, batch sweep.Batch) error {
	curves, judged := len(asked.Responses), map[int]bool{}
	var spared int64
	var sparedCost float64
	for i, r := range batch.Ranges {
		point, goal := r.Cell/curves, batch.Goals[i]
		if goal == asked.Realizations || judged[point] {
			continue
		}
		judged[point] = true
		var done int64
		if err := tx.QueryRow(ctx, `
			SELECT coalesce(sum(count), 0) FROM pieces WHERE sweep_id = $1 AND cell >= $2 AND cell < $3`,
			id, point*curves, (point+1)*curves).Scan(&done); err != nil {
			return err
		}
		if done < int64(goal)*int64(curves) {
			continue
		}
		totals, err := readTotals(ctx, tx, id, point*curves, curves)
		if err != nil {
			return err
		}
		if next := sweep.NextRound(asked, point, totals); !next.Empty() {
			if err := addRounds(ctx, tx, id, next); err != nil {
				return err
			}
			continue
		}
		for curve := range curves {
			rest := sweep.Range{Cell: point*curves + curve, First: goal, Count: asked.Realizations - goal}
			spared += int64(rest.Count)
			sparedCost += sweep.RangeCost(asked, rest)
		}
	}
	_, err := tx.Exec(ctx, `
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
