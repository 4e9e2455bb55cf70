package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"waggle/internal/spec"
	"waggle/internal/sweep"
)

// BatchJob is the River job that computes one batch.
type BatchJob struct {
	Sweep uuid.UUID `json:"sweep"`
	Batch uuid.UUID `json:"batch"`
}

// Kind names the job to River.
func (BatchJob) Kind() string { return "batch" }

// Queue holds all the jobs of this Waggle, which can compute for its own engine and every earlier one.
// The workers of an earlier Waggle do not see it.
var Queue = queueOf(spec.EngineVersion)

func queueOf(engine int) string { return fmt.Sprint("engine_", engine) }

const (
	maxAttempts  = 3
	roundsAtOnce = 512
)

func addRounds(ctx context.Context, tx pgx.Tx, id uuid.UUID, rounds ...sweep.Round) error {
	writes := new(pgx.Batch)
	for _, r := range rounds {
		writes.Queue(`
			INSERT INTO rounds (sweep_id, cell, end_cell, first, next, goal, stop)
			VALUES ($1, $2, $3, $4, $5, $6, nullif($7, $6::integer))`,
			id, r.Cell, r.EndCell, r.First, r.Next, r.Goal, r.Stop)
	}
	return tx.SendBatch(ctx, writes).Close()
}

// refill tops up a sweep's window of jobs, or ends the sweep if no work is left. The caller holds the sweep's lock.
func (s *Store) refill(ctx context.Context, tx pgx.Tx, id uuid.UUID, asked *spec.Spec) error {
	var w sweep.Window
	var hasRounds bool
	if err := tx.QueryRow(ctx, `
		SELECT b.count, w.slots, w.nanoseconds, cost_done + b.cost, cost_total, seen_cost, seen_nanoseconds,
			EXISTS (SELECT FROM rounds WHERE sweep_id = $1)
		FROM sweeps s,
			LATERAL (SELECT count(*), coalesce(sum(cost), 0) AS cost FROM batches WHERE sweep_id = $1) b,
			LATERAL (SELECT coalesce(sum(slots), 0) AS slots, coalesce(max(event_nanoseconds), 2) AS nanoseconds
				FROM live_workers WHERE engine_version = $2) w
		WHERE id = $1`, id, spec.EngineVersion,
	).Scan(
		&w.Batches, &w.Slots, &w.EventNanoseconds, &w.CostIssued, &w.CostTotal, &w.SeenCost, &w.SeenNanoseconds, &hasRounds,
	); err != nil {
		return err
	}
	if !hasRounds && w.Batches == 0 {
		return s.end(ctx, tx, id, Succeeded, "")
	}
	if !hasRounds || !w.HasRoom() {
		return nil
	}
	return s.giveOut(ctx, tx, id, asked, &w)
}

// giveOut cuts batches from the oldest rounds until the window is full, and queues their jobs.
func (s *Store) giveOut(ctx context.Context, tx pgx.Tx, id uuid.UUID, asked *spec.Spec, w *sweep.Window) error {
	positions, rounds, err := oldestRounds(ctx, tx, id)
	if err != nil {
		return err
	}
	var batches []sweep.Batch
	var jobs []river.InsertManyParams
	for w.HasRoom() && !rounds[len(rounds)-1].Empty() {
		batch, urgent := w.Cut(asked, rounds)
		batches = append(batches, batch)
		jobs = append(jobs, newJob(BatchJob{Sweep: id, Batch: uuid.New()}, urgent))
	}
	inserted, err := s.queue.InsertManyTx(ctx, tx, jobs)
	if err != nil {
		return err
	}
	writes := new(pgx.Batch)
	for i, b := range batches {
		writes.Queue(`INSERT INTO batches (id, sweep_id, job_id, ranges, goals, cost) VALUES ($1, $2, $3, $4, $5, $6)`,
			jobs[i].Args.(BatchJob).Batch, id, inserted[i].Job.ID, b.Ranges, b.Goals, b.Cost)
	}
	for i, r := range rounds {
		if !r.Empty() {
			writes.Queue(`UPDATE rounds SET cell = $3, next = $4 WHERE sweep_id = $1 AND position = $2`,
				id, positions[i], r.Cell, r.Next)
			break
		}
		writes.Queue(`DELETE FROM rounds WHERE sweep_id = $1 AND position = $2`, id, positions[i])
	}
	return tx.SendBatch(ctx, writes).Close()
}

func oldestRounds(ctx context.Context, tx pgx.Tx, id uuid.UUID) (positions []int64, rounds []sweep.Round, err error) {
	rows, _ := tx.Query(ctx, `
		SELECT position, cell, end_cell, first, next, coalesce(stop, goal), goal FROM rounds
		WHERE sweep_id = $1 ORDER BY position LIMIT $2`, id, roundsAtOnce)
	var position int64
	var r sweep.Round
	_, err = pgx.ForEachRow(rows, []any{&position, &r.Cell, &r.EndCell, &r.First, &r.Next, &r.Stop, &r.Goal}, func() error {
		positions, rounds = append(positions, position), append(rounds, r)
		return nil
	})
	return positions, rounds, err
}

func newJob(job BatchJob, urgent bool) river.InsertManyParams {
	options := &river.InsertOpts{Queue: Queue, MaxAttempts: maxAttempts, Priority: 2}
	if urgent {
		options.Priority = 1
	}
	return river.InsertManyParams{Args: job, InsertOpts: options}
}

// cancelJobs also tells the workers that run them.
func (s *Store) cancelJobs(ctx context.Context, tx pgx.Tx, jobs []int64) error {
	for _, job := range jobs {
		if _, err := s.queue.JobCancelTx(ctx, tx, job); err != nil && !errors.Is(err, rivertype.ErrNotFound) {
			return err
		}
	}
	return nil
}

// lock takes a sweep's row for the rest of the transaction.
func lock(ctx context.Context, tx pgx.Tx, id uuid.UUID) (active bool, err error) {
	locked, err := tx.Exec(ctx, `SELECT FROM sweeps WHERE id = $1 AND finished_at IS NULL FOR NO KEY UPDATE`, id)
	return locked.RowsAffected() == 1, err
}
