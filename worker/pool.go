// Package worker computes batches from River's queue, and recovers those of dead workers.
package worker

import (
	"cmp"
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
	"github.com/riverqueue/river/rivertype"

	"waggle/internal/compute"
	"waggle/internal/host/sweeps"
	"waggle/internal/lib/memory"
	"waggle/internal/sim/mixed"
	"waggle/store"
)

// Config sets up a pool.
type Config struct {
	Slots   int   // batches computed at once, each on one core
	Memory  int64 // the bytes that batches may hold together; by default, what the process's limits allow
	Kernel  mixed.Kernel
	Logger  *slog.Logger
	Metrics prometheus.Registerer

	computeTimeout time.Duration // defaultComputeTimeout, except in tests
}

// Pool is the workers of one process.
type Pool struct {
	config  Config
	id      uuid.UUID
	store   *sweeps.Store
	client  *river.Client[pgx.Tx]
	metrics metrics
	events  atomic.Uint64 // since the last heartbeat

	computer compute.Computer
	memory   memoryLedger
	overdue  chan struct{} // holds a token for each batch that no longer counts against the slots
	refills  refills
	planners planners

	// The heartbeat and the refills run in the background, until Stop.
	stopBackground context.CancelFunc
	background     sync.WaitGroup

	holding sync.Mutex
	held    map[int64]heldBatch // by job
}

type heldBatch struct {
	id   uuid.UUID
	drop context.CancelCauseFunc
}

// defaultComputeTimeout is above the dearest batch within the limits, on the slowest kernel and a shared core. It can
// be this long because heartbeats find dead workers.
const defaultComputeTimeout = 6 * time.Hour

// Start begins to work. The pool outlives ctx, until Stop.
func Start(ctx context.Context, db *store.Store, config Config) (*Pool, error) {
	if config.Memory == 0 {
		config.Memory = memory.Find().Budget(0).Cells
	}
	config.computeTimeout = cmp.Or(config.computeTimeout, defaultComputeTimeout)
	p := &Pool{
		config:   config,
		id:       uuid.New(),
		store:    sweeps.In(db),
		metrics:  newMetrics(config.Metrics),
		computer: compute.Computer{Kernel: config.Kernel, Memory: config.Memory},
		memory:   memoryLedger{free: config.Memory},
		overdue:  make(chan struct{}, maxOverdue(config.Slots)),
		refills:  refills{wake: make(chan struct{}, 1), wanted: map[uuid.UUID]bool{}},
		held:     map[int64]heldBatch{},
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, &batchWorker{Pool: p})
	var err error
	p.client, err = river.NewClient(db.Driver(), &river.Config{
		ID:                p.id.String(),
		Queues:            map[string]river.QueueConfig{store.Queue: {MaxWorkers: config.Slots}},
		Workers:           workers,
		Logger:            db.RiverLogger(),
		FetchCooldown:     store.FetchCooldown,
		FetchPollInterval: 250 * time.Millisecond,

		// River's timeout ends no batch. It only tells when one is overdue.
		JobTimeout:        overdueAfter,
		JobStuckThreshold: time.Millisecond,
		JobStuckHandler:   p.freeSlot,
		Middleware:        []rivertype.Middleware{river.WorkerMiddlewareFunc(keepUntimed)},

		// The rescuer goes by age alone, and would charge an attempt to a batch that is waiting out an outage.
		RescueStuckJobsAfter:        100 * 365 * 24 * time.Hour,
		CompletedJobRetentionPeriod: 10 * time.Minute,
		// The table of jobs stays small, and a nightly REINDEX that times out behind a backup would leave an invalid
		// index for good.
		ReindexerSchedule: river.NeverSchedule(),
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
	ctx, p.stopBackground = context.WithCancel(context.WithoutCancel(ctx))
	p.background.Go(func() { p.keepBeating(ctx) })
	p.background.Go(func() { p.keepRefilling(ctx) })
	return p, nil
}

// Stop hands the batches in hand back to the queue, at the cost of no attempt.
func (p *Pool) Stop(ctx context.Context) error {
	p.stopBackground()
	err := p.client.StopAndCancel(ctx)
	p.background.Wait()
	return errors.Join(err, p.store.Retire(ctx, p.id))
}
