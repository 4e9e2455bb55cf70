package worker

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/riverqueue/river"

	"waggle/store"
)

const beatInterval = time.Second

// hold lists a batch in the heartbeats until it is released.
func (p *Pool) hold(ctx context.Context, job *river.Job[store.BatchJob]) (held context.Context, release func()) {
	held, drop := context.WithCancelCause(ctx)
	p.holding.Lock()
	defer p.holding.Unlock()
	p.held[job.ID] = heldBatch{id: job.Args.Batch, drop: drop}
	return held, func() {
		p.holding.Lock()
		defer p.holding.Unlock()
		delete(p.held, job.ID)
		drop(nil)
	}
}

// beat reports the batches in hand, and drops those that are gone, in case River's
// notice of a cancellation was missed.
func (p *Pool) beat(ctx context.Context, eventsPerSecond float64) error {
	report := store.Worker{
		ID:               p.id,
		Slots:            p.config.Slots,
		EventNanoseconds: p.config.Kernel.EventNanoseconds(),
		EventsPerSecond:  eventsPerSecond,
		Memory:           p.config.Memory,
	}
	p.holding.Lock()
	for _, b := range p.held {
		report.Batches = append(report.Batches, b.id)
	}
	p.holding.Unlock()
	gone, err := p.store.Heartbeat(ctx, report)
	p.holding.Lock()
	defer p.holding.Unlock()
	for _, b := range p.held {
		if slices.Contains(gone, b.id) {
			b.drop(store.ErrBatchGone)
		}
	}
	return err
}

func (p *Pool) keepBeating(ctx context.Context) {
	var rate float64 // of events, smoothed over about five beats
	for ticks := time.Tick(beatInterval); ctx.Err() == nil; {
		rate += (float64(p.events.Swap(0))/beatInterval.Seconds() - rate) / 5
		err := p.store.Within(ctx, store.Silence/2, func(ctx context.Context) error {
			if err := p.beat(ctx, rate); err != nil {
				return err
			}
			return p.reconcile(ctx)
		})
		if err != nil && ctx.Err() == nil && !store.Unavailable(err) { // the store reports setbacks
			p.config.Logger.Warn("keeping the queue in order failed", "error", err)
		}
		select {
		case <-ctx.Done():
		case <-ticks:
		}
	}
}

// reconcile keeps the queue in step with the sweeps.
func (p *Pool) reconcile(ctx context.Context) error {
	narrow, err := p.store.NarrowSweeps(ctx)
	for _, id := range narrow {
		p.refills.ask(id)
	}
	queueErr := errors.Join(err, p.store.Adopt(ctx))
	recovered, err := p.store.Recover(ctx)
	if recovered > 0 {
		p.metrics.recoveries.Add(float64(recovered))
		p.config.Logger.Info("queued lost batches again", "batches", recovered)
	}
	return errors.Join(queueErr, err)
}
