// Package lanes shares a process between computations whose cost is not known beforehand, so that a short one does
// not wait for long ones.
//
// It is a multilevel feedback queue. A lane has a few slots, and an allowance of time for which work may keep one.
// All work starts in the first lane. When its allowance is up it moves to a free slot of the next lane and goes on.
// If there is none it is cancelled, and starts afresh when it gets one, so work that waits holds no memory.
package lanes

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"
)

// Lane is room for so many computations, for so long each.
type Lane struct {
	Slots     int
	Allowance time.Duration
}

// The ways in which Run gives up.
var (
	ErrBusy    = errors.New("no slot came free in time")
	ErrTooLong = errors.New("the work outlasted the last lane's allowance")
)

// stoppingSlots are for cancelled work that has not returned yet, such as a figure that is being drawn.
const stoppingSlots = 8

// Queue runs work in lanes.
type Queue struct {
	patience time.Duration

	mutex    sync.Mutex
	lanes    []*lane
	stopping *lane
	arrivals int
}

type lane struct {
	Lane
	taken   int
	waiting []waiter // in the order of arrival at the queue
}

type waiter struct {
	arrival int
	granted chan struct{}
}

// New returns a queue of lanes with rising allowances. Work waits for slots until patience after its arrival.
func New(patience time.Duration, lanes ...Lane) *Queue {
	q := &Queue{patience: patience, stopping: &lane{Lane: Lane{Slots: stoppingSlots}}}
	for _, l := range lanes {
		q.lanes = append(q.lanes, &lane{Lane: l})
	}
	return q
}

// Run calls work, perhaps several times, until a call ends by itself. Work must have no effect but its result, and
// must return an error if cancelling cut it short.
func (q *Queue) Run(ctx context.Context, work func(context.Context) error) error {
	q.mutex.Lock()
	q.arrivals++
	arrival := q.arrivals
	q.mutex.Unlock()
	waiting, stop := context.WithTimeoutCause(ctx, q.patience, ErrBusy)
	defer stop()
	for level := 0; level < len(q.lanes); {
		if err := q.acquire(waiting, level, arrival); err != nil {
			return err
		}
		outlasted, err := q.attempt(ctx, level, work)
		if err == nil || outlasted == 0 || ctx.Err() != nil {
			return err
		}
		level = outlasted
	}
	return ErrTooLong
}

// attempt calls work in a slot that has been acquired, and frees the slot. If it had to cancel the work, outlasted is
// the number of lanes that are too short for it, and otherwise 0.
func (q *Queue) attempt(ctx context.Context, level int, work func(context.Context) error) (outlasted int, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	held, returned := q.lanes[level], make(chan struct{})
	var timing sync.WaitGroup
	timing.Go(func() {
		for {
			select {
			case <-returned:
				return
			case <-time.After(held.Allowance):
			}
			if level++; level == len(q.lanes) || !q.move(held, q.lanes[level]) {
				break
			}
			held = q.lanes[level]
		}
		outlasted = level
		cancel()
		if q.move(held, q.stopping) {
			held = q.stopping
		}
	})
	defer func() { // also after a panic
		close(returned)
		timing.Wait()
		q.mutex.Lock()
		defer q.mutex.Unlock()
		q.release(held)
	}()
	err = work(ctx)
	return // the deferred wait comes before outlasted is read
}

// acquire waits for a slot of a lane.
func (q *Queue) acquire(ctx context.Context, level, arrival int) error {
	l, w := q.lanes[level], waiter{arrival: arrival, granted: make(chan struct{})}
	q.mutex.Lock()
	if l.taken < l.Slots {
		l.taken++
		q.mutex.Unlock()
		return nil
	}
	place, _ := slices.BinarySearchFunc(l.waiting, arrival, func(w waiter, arrival int) int { return w.arrival - arrival })
	l.waiting = slices.Insert(l.waiting, place, w)
	q.mutex.Unlock()
	select {
	case <-w.granted:
		return nil
	case <-ctx.Done():
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if place := slices.Index(l.waiting, w); place >= 0 {
		l.waiting = slices.Delete(l.waiting, place, place+1)
	} else {
		q.release(l) // it was granted meanwhile
	}
	return context.Cause(ctx)
}

// move exchanges a slot for one of another lane, if one is free.
func (q *Queue) move(from, to *lane) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if to.taken == to.Slots {
		return false
	}
	to.taken++
	q.release(from)
	return true
}

// release hands a slot on, under the mutex. The last lane serves its oldest waiter. The others serve their newest,
// because a backlog is made of long work: whatever its size, new work then waits for one allowance at most.
func (q *Queue) release(l *lane) {
	if len(l.waiting) == 0 {
		l.taken--
		return
	}
	next := len(l.waiting) - 1
	if l == q.lanes[len(q.lanes)-1] {
		next = 0
	}
	close(l.waiting[next].granted)
	l.waiting = slices.Delete(l.waiting, next, next+1)
}
