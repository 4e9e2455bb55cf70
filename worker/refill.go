package worker

import (
	"context"
	"errors"
	"sync"

	"github.com/google/uuid"

	"waggle/internal/design"
	"waggle/internal/schedule"
	"waggle/store"
)

// refills is the sweeps whose windows may have room. Neither a batch nor a heartbeat waits for one to be filled. If
// this process dies first, any worker's next heartbeat finds the room.
type refills struct {
	mutex  sync.Mutex
	wanted map[uuid.UUID]bool
	wake   chan struct{}
}

func (r *refills) ask(id uuid.UUID) {
	r.mutex.Lock()
	r.wanted[id] = true
	r.mutex.Unlock()
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

// keepRefilling runs at most one refill for each sweep at a time, so that a sweep that is slow to cut delays no other.
func (p *Pool) keepRefilling(ctx context.Context) {
	running, done := map[uuid.UUID]bool{}, make(chan uuid.UUID)
	for {
		select {
		case <-p.refills.wake:
		case id := <-done:
			delete(running, id)
		case <-ctx.Done():
			for range running {
				<-done
			}
			return
		}
		p.refills.mutex.Lock()
		for id := range p.refills.wanted {
			if !running[id] {
				running[id] = true
				delete(p.refills.wanted, id)
				go func() {
					p.refill(ctx, id)
					done <- id
				}()
			}
		}
		p.refills.mutex.Unlock()
	}
}

// refill tops up a sweep's window. The next heartbeat asks again after an error.
func (p *Pool) refill(ctx context.Context, id uuid.UUID) {
	switch err := p.guarded(func() error { return p.cutAndGiveOut(ctx, id) }); {
	case errors.Is(err, store.ErrOutdated):
		p.refills.ask(id)
	case err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrNotFound):
		p.config.Logger.Warn("cutting batches failed", "sweep", id, "error", err)
	}
}

func (p *Pool) cutAndGiveOut(ctx context.Context, id uuid.UUID) error {
	backlog, err := read(ctx, p, func(ctx context.Context) (schedule.Backlog, error) { return p.store.Backlog(ctx, id) })
	if err != nil || len(backlog.Rounds) == 0 {
		return err
	}
	planner, err := p.planner(ctx, id)
	if err != nil {
		return err
	}
	cutting, err := planner.Cut(ctx, backlog)
	if err != nil {
		return err
	}
	return p.outlast(ctx, func(ctx context.Context) error { return p.store.GiveOut(ctx, id, cutting) })
}

// planners keeps those of the latest sweeps, with the costs that they have found.
type planners struct {
	mutex      sync.Mutex
	bySweep    map[uuid.UUID]*schedule.Planner
	graphBytes int // of their designs
}

const (
	rememberedPlanners = 32
	// rememberedGraphBytes is passed only by a planner that is kept alone.
	rememberedGraphBytes = 256 << 20
)

// planner knows every length that was stored before the call.
func (p *Pool) planner(ctx context.Context, id uuid.UUID) (*schedule.Planner, error) {
	c := &p.planners
	c.mutex.Lock()
	planner := c.bySweep[id]
	c.mutex.Unlock()
	if planner != nil {
		return planner, p.outlast(ctx, func(ctx context.Context) error { return p.store.LearnLengths(ctx, id, planner.Spec) })
	}
	asked, err := read(ctx, p, func(ctx context.Context) (*design.Sweep, error) { return p.store.Design(ctx, id) })
	if err != nil {
		return nil, err
	}
	planner = schedule.New(asked)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.bySweep == nil || len(c.bySweep) >= rememberedPlanners || c.graphBytes+asked.GraphBytes() > rememberedGraphBytes {
		c.bySweep, c.graphBytes = map[uuid.UUID]*schedule.Planner{}, 0
	}
	c.bySweep[id], c.graphBytes = planner, c.graphBytes+asked.GraphBytes()
	return planner, nil
}
