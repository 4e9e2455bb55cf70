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

	"waggle/internal/engine"
	"waggle/internal/schedule"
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
var Queue = queueOf(engine.Version)

func queueOf(version int) string { return fmt.Sprint("engine_", version) }

const (
	maxAttempts  = 3
	roundsAtOnce = 512
)

// addRounds stores those of the rounds that are not empty.
func addRounds(ctx context.Context, tx pgx.Tx, id uuid.UUID, rounds ...schedule.Round) error {
	writes := new(pgx.Batch)
	for _, r := range rounds {
		if r.Empty() {
			continue
		}
		writes.Queue(`
			INSERT INTO rounds (sweep_id, cell, end_cell, first, next, goal, stop)
			VALUES ($1, $2, $3, $4, $5, $6, nullif($7, $6::integer))`,
			id, r.Cell, r.EndCell, r.First, r.Next, r.Goal, r.Stop)
	}
	return tx.SendBatch(ctx, writes).Close()
}

// ErrOutdated means that a decision was made from a state that has changed since. Nothing was written, and the caller
// should read the state again.
var ErrOutdated = errors.New("the sweep has moved on")

// These are parts of queries about the sweep s, whose parameter $2 is this Waggle's engine version.
const (
	liveSlots = `(SELECT coalesce(sum(slots), 0) FROM live_workers WHERE engine_version = $2)`
	// slowestKernel gives the nanoseconds of an event.
	slowestKernel = `(SELECT coalesce(max(event_nanoseconds), 2) FROM live_workers WHERE engine_version = $2)`
	largestMemory = `(SELECT coalesce(max(memory), 0) FROM live_workers WHERE engine_version >= $2)`
	// batchesInWindow leaves out those that fit no worker, so that the other cells go on.
	batchesInWindow = `(SELECT count(*) FROM batches WHERE sweep_id = s.id AND needs_memory <= ` + largestMemory + `)`
)

// EmptyWindow is that of a new sweep.
func (s *Store) EmptyWindow(ctx context.Context) (w schedule.Window, err error) {
	err = s.pool.QueryRow(ctx, `
		SELECT coalesce(sum(slots), 0), coalesce(max(event_nanoseconds), 2) FROM live_workers WHERE engine_version = $1`,
		engine.Version).Scan(&w.Slots, &w.EventNanoseconds)
	return w, err
}

// Backlog reads what a sweep's next batches are cut from. It has no rounds if the window is full or the sweep is over.
func (s *Store) Backlog(ctx context.Context, id uuid.UUID) (b schedule.Backlog, err error) {
	w := &b.Window
	err = s.pool.QueryRow(ctx, `
		SELECT `+batchesInWindow+`, `+liveSlots+`, `+slowestKernel+`,
			cost_done + (SELECT coalesce(sum(cost), 0) FROM batches WHERE sweep_id = $1),
			cost_total, seen_cost, seen_nanoseconds
		FROM sweeps s WHERE id = $1`, id, engine.Version,
	).Scan(&w.Batches, &w.Slots, &w.EventNanoseconds, &w.CostIssued, &w.CostTotal, &w.SeenCost, &w.SeenNanoseconds)
	if errors.Is(err, pgx.ErrNoRows) {
		return b, nil
	} else if err != nil || !w.HasRoom() {
		return b, err
	}
	b.Positions, b.Rounds, err = oldestRounds(ctx, s.pool, id, roundsAtOnce)
	return b, err
}

// GiveOut queues the batches of a cutting, and takes them off their rounds. It returns ErrOutdated if those rounds
// have changed, or others have filled the window meanwhile.
func (s *Store) GiveOut(ctx context.Context, id uuid.UUID, c schedule.Cutting) error {
	return s.transact(ctx, func(tx pgx.Tx) error {
		if active, err := lock(ctx, tx, id); !active {
			return err
		}
		positions, rounds, err := oldestRounds(ctx, tx, id, len(c.From.Rounds))
		if err != nil {
			return err
		}
		var out int
		err = tx.QueryRow(ctx, `SELECT `+batchesInWindow+` FROM sweeps s WHERE id = $1`, id, engine.Version).Scan(&out)
		if err != nil {
			return err
		}
		if out > c.From.Window.Batches || !slices.Equal(positions, c.From.Positions) || !slices.Equal(rounds, c.From.Rounds) {
			return ErrOutdated
		}
		writes := new(pgx.Batch)
		for i, r := range c.Rest {
			if !r.Empty() {
				writes.Queue(`UPDATE rounds SET cell = $3, next = $4 WHERE sweep_id = $1 AND position = $2`,
					id, positions[i], r.Cell, r.Next)
				break
			}
			writes.Queue(`DELETE FROM rounds WHERE sweep_id = $1 AND position = $2`, id, positions[i])
		}
		if err := tx.SendBatch(ctx, writes).Close(); err != nil {
			return err
		}
		return s.addBatches(ctx, tx, id, c.Batches)
	})
}

// addBatches stores batches, each with its job.
func (s *Store) addBatches(ctx context.Context, tx pgx.Tx, id uuid.UUID, batches []schedule.Batch) error {
	jobs := make([]river.InsertManyParams, len(batches))
	for i, b := range batches {
		jobs[i] = newJob(BatchJob{Sweep: id, Batch: uuid.New()}, b.Turn)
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
	return tx.SendBatch(ctx, writes).Close()
}

func oldestRounds(
	ctx context.Context, db querier, id uuid.UUID, limit int,
) (positions []int64, rounds []schedule.Round, err error) {
	rows, _ := db.Query(ctx, `
		SELECT position, cell, end_cell, first, next, coalesce(stop, goal), goal FROM rounds
		WHERE sweep_id = $1 ORDER BY position LIMIT $2`, id, limit)
	var position int64
	var r schedule.Round
	_, err = pgx.ForEachRow(rows, []any{&position, &r.Cell, &r.EndCell, &r.First, &r.Next, &r.Stop, &r.Goal}, func() error {
		positions, rounds = append(positions, position), append(rounds, r)
		return nil
	})
	return positions, rounds, err
}

func newJob(job BatchJob, turn schedule.Turn) river.InsertManyParams {
	options := &river.InsertOpts{Queue: Queue, MaxAttempts: maxAttempts, Priority: int(turn)}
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
