package lanes

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on synctest's clock, where time is only the order of events.

func newQueue() *Queue {
	return New(time.Hour, Lane{2, time.Second}, Lane{2, 10 * time.Second}, Lane{2, 100 * time.Second})
}

func lasting(d time.Duration) func(context.Context) error {
	return func(ctx context.Context) error {
		select {
		case <-time.After(d):
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func wantIdle(t *testing.T, q *Queue) {
	t.Helper()
	for i, l := range append(slices.Clone(q.lanes), q.stopping) {
		if l.taken != 0 || len(l.waiting) != 0 {
			t.Errorf("lane %d is left as %+v", i, l)
		}
	}
}

func TestShortWorkOvertakesAnyBacklog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := newQueue()
		var long sync.WaitGroup
		var mutex sync.Mutex
		running, most, finished := 0, 0, 0
		count := func(change, done int) {
			mutex.Lock()
			defer mutex.Unlock()
			running, finished = running+change, finished+done
			most = max(most, running)
		}
		for range 60 {
			long.Go(func() {
				if err := q.Run(t.Context(), func(ctx context.Context) error {
					count(1, 0)
					defer count(-1, 0)
					return lasting(90 * time.Second)(ctx)
				}); err != nil {
					t.Error(err)
				}
				count(0, 1)
			})
		}
		// Each waits for at most the allowance of each lane that it needs, and may lose its time in the earlier ones.
		for _, c := range []struct{ needs, within time.Duration }{{time.Second / 2, 2 * time.Second}, {5 * time.Second, 17 * time.Second}} {
			time.Sleep(2500 * time.Millisecond)
			began := time.Now()
			if err := q.Run(t.Context(), lasting(c.needs)); err != nil || time.Since(began) > c.within {
				t.Errorf("work of %v took %v: %v", c.needs, time.Since(began), err)
			}
		}
		long.Wait()
		if finished != 60 || most > 6+stoppingSlots {
			t.Errorf("%d finished, and %d ran at once", finished, most)
		}
		wantIdle(t, q)
	})
}

func TestWorkIsNotRepeatedWhileThereIsRoom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q, calls := newQueue(), 0
		err := q.Run(t.Context(), func(ctx context.Context) error { calls++; return lasting(time.Minute)(ctx) })
		if err != nil || calls != 1 {
			t.Errorf("%d calls: %v", calls, err)
		}
		wantIdle(t, q)
	})
}

func TestWorkThatCannotStopLeavesItsLaneAndKeepsItsResult(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := newQueue()
		var deaf sync.WaitGroup
		for range 8 {
			deaf.Go(func() {
				calls := 0
				err := q.Run(t.Context(), func(context.Context) error { calls++; time.Sleep(time.Minute); return nil })
				if err != nil || calls != 1 {
					t.Errorf("%d calls: %v", calls, err)
				}
			})
		}
		time.Sleep(5 * time.Second)
		began := time.Now()
		if err := q.Run(t.Context(), lasting(0)); err != nil || time.Since(began) > 0 {
			t.Errorf("it waited %v: %v", time.Since(began), err)
		}
		deaf.Wait()
		wantIdle(t, q)
	})
}

func TestEveryEndFreesTheSlot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q, own := New(time.Second, Lane{1, time.Minute}), errors.New("its own")
		want := func(got, want error) {
			if !errors.Is(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
		var endless sync.WaitGroup
		endless.Go(func() { want(q.Run(t.Context(), lasting(time.Hour)), ErrTooLong) })
		synctest.Wait()
		want(q.Run(t.Context(), lasting(0)), ErrBusy)
		left, leave := context.WithCancel(t.Context())
		leave()
		want(q.Run(left, lasting(0)), context.Canceled)
		endless.Wait()
		want(q.Run(t.Context(), func(context.Context) error { return own }), own)
		func() {
			defer func() { want(recover().(error), own) }()
			_ = q.Run(t.Context(), func(context.Context) error { panic(own) })
		}()
		wantIdle(t, q)
	})
}
