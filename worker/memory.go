package worker

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/google/uuid"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/lib/memory"
	"waggle/store"
)

// errWaitsForMemory sends a batch back to the queue, where it holds no slot and costs no attempt.
var errWaitsForMemory = errors.New("the batch waits for memory")

// memoryLedger shares a process's budget among its batches.
type memoryLedger struct {
	mutex sync.Mutex
	free  int64
	// first is the batch that has waited longest. Others must leave room for it, or smaller ones could keep it out for
	// ever. It loses its place if it stops asking, as when another process has taken it.
	first struct {
		batch uuid.UUID
		bytes int64
		until time.Time
	}
}

// placeKeptFor is well above the time in which a batch that waits comes round again.
const placeKeptFor = 3 * time.Second

// take reserves bytes for a batch if they are free. It never waits.
func (l *memoryLedger) take(batch uuid.UUID, bytes int64, now time.Time) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	switch {
	case l.first.batch != batch && now.Before(l.first.until):
		if bytes+l.first.bytes > l.free {
			return false
		}
	case bytes > l.free:
		l.first.batch, l.first.bytes, l.first.until = batch, bytes, now.Add(placeKeptFor)
		return false
	default:
		l.first.until = time.Time{}
	}
	l.free -= bytes
	return true
}

func (l *memoryLedger) give(bytes int64) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.free += bytes
}

// largeBatch is the size from which a batch that was lost may have been the cause.
const largeBatch = 256 * memory.MiB

// reserve takes the memory for a batch, until release is called. The error may be errWaitsForMemory.
func (p *Pool) reserve(
	ctx context.Context, job store.BatchJob, asked *design.Sweep, work store.Assignment,
) (release func(), err error) {
	budget := p.config.Memory
	if work.FatalMemory >= budget && work.FatalMemory >= work.Need.Bytes {
		work.Need = store.Need{
			Bytes: work.FatalMemory + 1,
			Reason: fmt.Sprintf("a worker died while it computed cell %d, perhaps for lack of memory, so that cell "+
				"needs a worker with more than %s", work.Ranges[0].Cell, memory.RoundedDown(work.FatalMemory)),
		}
	}
	if work.Need.Bytes > budget {
		return nil, p.turnAway(ctx, job, work.Need)
	}
	bytes, err := compute.Memory(ctx, asked, work.Ranges)
	if err != nil || bytes <= memory.Small {
		return func() {}, err
	}
	// An estimate above the budget may be too high, so the computer gets all there is, and finds out. A large batch
	// that was lost gets all too: if the worker dies again, no other batch is to blame.
	if bytes > budget || work.Losses > 0 && bytes >= largeBatch {
		bytes = budget
	}
	if !p.memory.take(job.Batch, bytes, time.Now()) {
		return nil, errWaitsForMemory
	}
	release = func() { p.memory.give(bytes) }
	if bytes > budget/2 {
		if err := p.outlast(ctx, func(ctx context.Context) error { return p.store.Risk(ctx, job, p.id, budget) }); err != nil {
			release()
			return nil, err
		}
	}
	return release, nil
}

func needOf(asked *design.Sweep, unfit *compute.MemoryError) store.Need {
	cell := asked.Cell(unfit.Cell).Name()
	return store.Need{Bytes: unfit.Bytes, Reason: fmt.Sprintf("%s needs %s of memory", cell, memory.RoundedUp(unfit.Bytes))}
}

// turnAway leaves a batch to a larger worker. It returns errWaitsForMemory, unless the database fails.
func (p *Pool) turnAway(ctx context.Context, job store.BatchJob, need store.Need) error {
	if err := p.outlast(ctx, func(ctx context.Context) error { return p.store.TurnAway(ctx, job, need) }); err != nil {
		return err
	}
	return errWaitsForMemory
}
