package store

import (
	"context"
	"errors"
	"fmt"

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
}

// Begin loads a batch and marks its sweep as running. It returns ErrBatchGone if
// there is nothing to do, or the sweep belongs to a later engine version.
func (s *Store) Begin(ctx context.Context, job BatchJob) (a Assignment, err error) {
	err = s.pool.QueryRow(ctx, `
		WITH started AS (
			UPDATE sweeps SET state = 'running', started_at = clock_timestamp(), progressed_at = clock_timestamp()
			WHERE id = $1 AND state = 'queued' AND engine_version <= $3)
		SELECT ranges FROM batches b JOIN sweeps s ON s.id = b.sweep_id
		WHERE s.id = $1 AND b.id = $2 AND engine_version <= $3`, job.Sweep, job.Batch, spec.EngineVersion).Scan(&a.Ranges)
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

// Finish stores a batch's pieces, completes its job and queues what follows, all or
// none. A batch counts once: later deliveries get ErrBatchGone. ctx is the job's.
func (s *Store) Finish(ctx context.Context, job *river.Job[BatchJob], spec *spec.Spec, pieces []sweep.Piece) error {
	id := job.Args.Sweep
	return s.transact(ctx, func(tx pgx.Tx) error {
		if _, err := lock(ctx, tx, id); err != nil {
			return err
		}
		var batch plannedBatch
		err := tx.QueryRow(ctx, `DELETE FROM batches WHERE id = $1 RETURNING ranges, goals, cost`, job.Args.Batch).Scan(&batch.Ranges, &batch.goals, &batch.Cost)
		if errors.Is(err, pgx.ErrNoRows) {
			return ErrBatchGone
		} else if err != nil {
			return err
		}
		if err := record(ctx, tx, id, spec, batch.Cost, pieces); err != nil {
			return err
		}
		if len(spec.Precision) > 0 {
			if err := judgePoints(ctx, tx, id, spec, batch); err != nil {
				return err
			}
		}
		// The job's row is gone if this worker was taken for dead. Its result is as good.
		if _, err := river.JobCompleteTx[*riverpgxv5.Driver](ctx, tx, job); err != nil && !errors.Is(err, rivertype.ErrNotFound) {
			return err
		}
		return s.refill(ctx, tx, id, spec)
	})
}

// paceMemory is the weight that the pace so far keeps at each batch.
const paceMemory = 0.97

func record(ctx context.Context, tx pgx.Tx, id uuid.UUID, spec *spec.Spec, cost float64, pieces []sweep.Piece) error {
	var done, reused int64
	var computedCost float64
	writes := new(pgx.Batch)
	for _, p := range pieces {
		queuePiece(writes, id, p)
		if done += int64(p.Count); p.Reused {
			reused += int64(p.Count)
		} else {
			computedCost += sweep.RangeCost(spec, p.Range)
		}
	}
	// greatest() keeps a long run of reused batches from fading the cost into an underflow.
	writes.Queue(`
		UPDATE sweeps SET realizations_done = realizations_done + $2, realizations_reused = realizations_reused + $3,
			cost_done = cost_done + $4,
			pace_cost = greatest(pace_cost * $6 + $5, 0.5),
			pace_seconds = pace_seconds * $6 + greatest(extract(epoch FROM clock_timestamp() - progressed_at), 0),
			progressed_at = clock_timestamp()
		WHERE id = $1`, id, done, reused, cost, computedCost, paceMemory)
	return tx.SendBatch(ctx, writes).Close()
}

// judgePoints gives each point whose round the batch completed its next round, or
// takes what it will not need off the sweep's totals. A point has one round at a
// time, so what is decided depends only on its first goal realizations.
func judgePoints(ctx context.Context, tx pgx.Tx, id uuid.UUID, spec *spec.Spec, batch plannedBatch) error {
	curves := len(spec.Responses)
	var spared int64
	var sparedCost float64
	for i, r := range batch.Ranges {
		point, goal := r.Cell/curves, batch.goals[i]
		if goal == spec.Realizations || i > 0 && batch.Ranges[i-1].Cell/curves == point {
			continue
		}
		var done int64
		if err := tx.QueryRow(ctx, `SELECT sum(count) FROM pieces WHERE sweep_id = $1 AND cell >= $2 AND cell < $3`,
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
		if next := sweep.NextRound(spec, point, totals); !next.Empty() {
			if err := addRound(ctx, tx, id, next); err != nil {
				return err
			}
			continue
		}
		for curve := range curves {
			rest := sweep.Range{Cell: point*curves + curve, First: goal, Count: spec.Realizations - goal}
			spared, sparedCost = spared+int64(rest.Count), sparedCost+sweep.RangeCost(spec, rest)
		}
	}
	_, err := tx.Exec(ctx, `UPDATE sweeps SET realizations_total = realizations_total - $2, cost_total = cost_total - $3 WHERE id = $1`, id, spared, sparedCost)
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
