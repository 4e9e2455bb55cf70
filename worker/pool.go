// Package worker computes batches from River's queue, and recovers those of dead workers.
package worker

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/riverqueue/river"
	"golang.org/x/sync/semaphore"

	"waggle/internal/ssa"
	"waggle/internal/sweep"
	"waggle/store"
)

// Config sets up a pool.
type Config struct {
	Slots   int // batches computed at once, each on one core
	Kernel  ssa.Kernel
	Logger  *slog.Logger
	Metrics prometheus.Registerer
}

// Pool is the workers of one process.
type Pool struct {
	config  Config
	id      uuid.UUID
	store   *store.Store
	client  *river.Client[pgx.Tx]
	metrics metrics
	events  atomic.Uint64 // since the last heartbeat

	computer sweep.Computer
	memory   *semaphore.Weighted // the bytes that all slots together may hold for solving master equations

	stopBeating context.CancelFunc
	beating     sync.WaitGroup

	holding sync.Mutex
	held    map[int64]heldBatch // by job
}

type heldBatch struct {
	id   uuid.UUID
	drop context.CancelCauseFunc
}

// jobTimeout is above the dearest batch within the limits on the slowest kernel.
// It can be this long because heartbeats, not River's rescuer, find dead workers.
const jobTimeout = 2 * time.Hour

// Start begins to work. The pool outlives ctx, until Stop.
func Start(ctx context.Context, db *store.Store, config Config) (*Pool, error) {
	p := &Pool{
		config:   config,
		id:       uuid.New(),
		store:    db,
		metrics:  newMetrics(config.Metrics),
		computer: sweep.Computer{Kernel: config.Kernel},
		memory:   semaphore.NewWeighted(sweep.MaxMemory),
		held:     map[int64]heldBatch{},
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, &batchWorker{Pool: p})
	var err error
	p.client, err = river.NewClient(db.Driver(), &river.Config{
		ID:                          p.id.String(),
		Queues:                      map[string]river.QueueConfig{store.Queue: {MaxWorkers: config.Slots}},
		Workers:                     workers,
		Logger:                      db.RiverLogger(),
		FetchCooldown:               store.FetchCooldown,
		FetchPollInterval:           250 * time.Millisecond,
		JobTimeout:                  jobTimeout,
		RescueStuckJobsAfter:        jobTimeout + time.Hour,
		CompletedJobRetentionPeriod: 10 * time.Minute,
	})
	if err != nil {
		return nil, err
	}
	if err := p.beat(ctx, 0); err != nil {
		return nil, err
	}
	if err := p.client.Start(context.WithoutCancel(ctx)); err != nil {
		return nil, err
	}
	ctx, p.stopBeating = context.WithCancel(context.WithoutCancel(ctx))
	p.beating.Go(func() { p.keepBeating(ctx) })
	return p, nil
}

// Stop hands the batches in hand back to the queue, at the cost of no attempt.
func (p *Pool) Stop(ctx context.Context) error {
	p.stopBeating()
	p.beating.Wait()
	return errors.Join(p.client.StopAndCancel(ctx), p.store.Retire(ctx, p.id))
}
