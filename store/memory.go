package store

import (
	"context"
	"fmt"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"waggle/internal/engine"
	"waggle/internal/lib/memory"
)

// Need is the least memory that a worker must have for a batch. The zero value means that none has turned it away.
type Need struct {
	Bytes  int64
	Reason string // for users, as in "cell 3 needs 900 MiB of memory"
}

// maxUnfit is how many batches that fit no worker a sweep may collect, while its other cells go on.
const maxUnfit = 32

// TurnAway records that a batch needs more memory than its worker has. The batch stays in the queue for a larger
// worker. The sweep fails once all that is left of it fits no live worker, or maxUnfit batches do.
func (s *Store) TurnAway(ctx context.Context, job BatchJob, need Need) error {
	return s.transact(ctx, func(tx pgx.Tx) error {
		if active, err := lock(ctx, tx, job.Sweep); !active {
			return err
		}
		marked, err := tx.Exec(ctx, `UPDATE batches SET needs_memory = $2, needs_reason = $3 WHERE id = $1`,
			job.Batch, need.Bytes, need.Reason)
		if err != nil || marked.RowsAffected() == 0 {
			return err
		}
		var largest int64
		var all, fitting int
		var hasRounds bool
		if err := tx.QueryRow(ctx, `
			SELECT `+largestMemory+`, (SELECT count(*) FROM batches WHERE sweep_id = $1), `+batchesInWindow+`,
				EXISTS (SELECT FROM rounds WHERE sweep_id = $1)
			FROM sweeps s WHERE id = $1`, job.Sweep, engine.Version).Scan(&largest, &all, &fitting, &hasRounds); err != nil {
			return err
		}
		// No worker counts as live just after an outage, not even the caller.
		if largest == 0 || need.Bytes <= largest || (fitting > 0 || hasRounds) && all-fitting < maxUnfit {
			return nil
		}
		return s.end(ctx, tx, job.Sweep, Failed, fmt.Sprintf(
			"%s, and the largest worker has %s for its cells; lower swarm_size, or run the sweep again on a worker "+
				"with more memory (see --memory), which reuses the finished cells", need.Reason, memory.RoundedDown(largest)))
	})
}

// Risk records that a worker is about to give a batch most of its memory. If that worker dies, Begin says so.
func (s *Store) Risk(ctx context.Context, job BatchJob, worker uuid.UUID, workerMemory int64) error {
	_, err := s.pool.Exec(ctx, `UPDATE batches SET risked_by = $2, risked_memory = $3 WHERE id = $1`,
		job.Batch, worker, workerMemory)
	return err
}
