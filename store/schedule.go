package store

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	maxAttempts = 3
	// batchNanoseconds is a batch's time at the bound on its events. Real ones take
	// about a second: short enough for fair turns, long enough to hide the database.
	batchNanoseconds = 4e9
	// slotsAtFullRate is where batches start to grow with the number of workers. A
	// sweep's batches finish one at a time, and this keeps them well below that rate.
	slotsAtFullRate = 32
	// spareBatches are queued beyond one for each worker, so that none waits for a refill.
	spareBatches = 2
	// newcomerBatches is how much of a sweep goes ahead of the long-running ones.
	newcomerBatches = 8
	roundsAtOnce    = 512
)

func addRound(ctx context.Context, tx pgx.Tx, id uuid.UUID, r sweep.Round) error {
	_, err := tx.Exec(ctx, `INSERT INTO rounds (sweep_id, cell, end_cell, first, next, goal) VALUES ($1, $2, $3, $4, $5, $6)`,
		id, r.Cell, r.EndCell, r.First, r.Next, r.Goal)
	return err
}

// window is a sweep's place in the queue.
type window struct {
	batches, slots        int // given out, and live
	eventNanoseconds      float64
	costIssued, costTotal float64
	hasRounds             bool
}

// fullCost is that of a batch on the slowest live kernel.
func (w window) fullCost() float64 {
	return batchNanoseconds / w.eventNanoseconds * max(1, float64(w.slots)/slotsAtFullRate)
}

// target shrinks towards a sweep's end, so that all workers finish together.
func (w window) target() float64 {
	share := (w.costTotal - w.costIssued) / float64(2*max(w.slots, 1))
	return min(w.fullCost(), max(share, w.fullCost()/16))
}

type plannedBatch struct {
	sweep.Batch
	goals []int
}

// refill tops up a sweep's window of jobs, or ends the sweep if no work is left.
// New jobs join the back of the queue, which is how sweeps take turns. The caller
// holds the sweep's lock.
func (s *Store) refill(ctx context.Context, tx pgx.Tx, id uuid.UUID, asked *spec.Spec) error {
	var w window
	if err := tx.QueryRow(ctx, `
		SELECT b.count, w.slots, w.nanoseconds, cost_done + b.cost, cost_total, EXISTS (SELECT FROM rounds WHERE sweep_id = $1)
		FROM sweeps s,
			LATERAL (SELECT count(*), coalesce(sum(cost), 0) AS cost FROM batches WHERE sweep_id = $1) b,
			LATERAL (SELECT coalesce(sum(slots), 0) AS slots, coalesce(max(event_nanoseconds), 2) AS nanoseconds
				FROM live_workers WHERE engine_version = $2) w
		WHERE id = $1`, id, spec.EngineVersion,
	).Scan(&w.batches, &w.slots, &w.eventNanoseconds, &w.costIssued, &w.costTotal, &w.hasRounds); err != nil {
		return err
	}
	if !w.hasRounds && w.batches == 0 {
		return s.end(ctx, tx, id, Succeeded, "")
	}
	if !w.hasRounds || w.batches >= w.slots+spareBatches {
		return nil
	}
	writes := new(pgx.Batch)
	planned, err := plan(ctx, tx, writes, id, asked, w)
	if err != nil {
		return err
	}
	jobs := make([]river.InsertManyParams, len(planned))
	for i, b := range planned {
		w.costIssued += b.Cost
		jobs[i] = newJob(BatchJob{id, uuid.New()}, w.costIssued <= newcomerBatches*w.fullCost())
	}
	inserted, err := s.queue.InsertManyTx(ctx, tx, jobs)
	if err != nil {
		return err
	}
	for i, b := range planned {
		writes.Queue(`INSERT INTO batches (id, sweep_id, job_id, ranges, goals, cost) VALUES ($1, $2, $3, $4, $5, $6)`,
			jobs[i].Args.(BatchJob).Batch, id, inserted[i].Job.ID, b.Ranges, b.goals, b.Cost)
	}
	return tx.SendBatch(ctx, writes).Close()
}

// plan cuts batches from the oldest rounds, and queues the writes that record it.
func plan(ctx context.Context, tx pgx.Tx, writes *pgx.Batch, id uuid.UUID, asked *spec.Spec, w window) (planned []plannedBatch, err error) {
	type storedRound struct {
		Position int64
		sweep.Round
	}
	rows, _ := tx.Query(ctx, `SELECT position, cell, end_cell, first, next, goal FROM rounds WHERE sweep_id = $1 ORDER BY position LIMIT $2`, id, roundsAtOnce)
	rounds, err := pgx.CollectRows(rows, pgx.RowToStructByPos[storedRound])
	if err != nil {
		return nil, err
	}
	for len(rounds) > 0 && w.batches+len(planned) < w.slots+spareBatches {
		var b plannedBatch
		for full := false; !full && len(rounds) > 0; {
			r := &rounds[0]
			full = sweep.Fill(asked, &b.Batch, &r.Round, w.target())
			b.goals = append(b.goals, slices.Repeat([]int{r.Goal}, len(b.Ranges)-len(b.goals))...)
			if r.Empty() {
				writes.Queue(`DELETE FROM rounds WHERE sweep_id = $1 AND position = $2`, id, r.Position)
				rounds = rounds[1:]
			}
		}
		planned, w.costIssued = append(planned, b), w.costIssued+b.Cost
	}
	if len(rounds) > 0 {
		r := rounds[0]
		writes.Queue(`UPDATE rounds SET cell = $3, next = $4 WHERE sweep_id = $1 AND position = $2`, id, r.Position, r.Cell, r.Next)
	}
	return planned, nil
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
