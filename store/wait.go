package store

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// watcher asks one question for all who wait, however many they are.
type watcher struct {
	sync.Mutex
	waiting map[chan struct{}]uuid.UUID
	polling bool
}

const watchInterval = 25 * time.Millisecond

// Wait returns when the sweep has ended or is deleted, or ctx is done. It waits out an outage.
func (s *Store) Wait(ctx context.Context, id uuid.UUID) {
	w, ended := &s.watcher, make(chan struct{})
	w.Lock()
	if !w.polling {
		w.waiting, w.polling = map[chan struct{}]uuid.UUID{}, true
		go s.watch(context.WithoutCancel(ctx))
	}
	w.waiting[ended] = id
	w.Unlock()
	select {
	case <-ended:
	case <-ctx.Done():
		w.Lock()
		delete(w.waiting, ended)
		w.Unlock()
	}
}

func (s *Store) watch(ctx context.Context) {
	for w := &s.watcher; ; {
		time.Sleep(watchInterval)
		w.Lock()
		watched := slices.Collect(maps.Values(w.waiting))
		w.polling = len(watched) > 0
		w.Unlock()
		if len(watched) == 0 {
			return
		}
		ended := s.ended(ctx, watched)
		w.Lock()
		for waiter, id := range w.waiting {
			if slices.Contains(ended, id) {
				close(waiter)
				delete(w.waiting, waiter)
			}
		}
		w.Unlock()
	}
}

// ended returns none during an outage, which waiters learn of from their next read.
func (s *Store) ended(ctx context.Context, watched []uuid.UUID) []uuid.UUID {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	rows, _ := s.pool.Query(ctx, `SELECT unnest($1::uuid[]) EXCEPT SELECT id FROM sweeps WHERE finished_at IS NULL`, watched)
	ended, _ := pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
	return ended
}
