// Package sweeps joins the store to the science. The store knows rows. Here a row's spec becomes its cells, a new sweep
// is costed and cut, and pieces become results, all with no transaction open.
package sweeps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"weak"

	"github.com/google/uuid"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/schedule"
	"waggle/internal/spec"
	"waggle/store"
)

// Store adds to a store.Store the calls that need a sweep's cells. It remembers the designs that it has lately read.
type Store struct {
	*store.Store

	mutex   sync.Mutex
	designs map[uuid.UUID]*design.Sweep
	// The cells and the graphs of all designs stand for the memory that they hold.
	cells, graphBytes int

	graphs loadedGraphs
}

const (
	mostDesigns = 64
	mostCells   = 4_000_000
	// mostGraphBytes is passed only by a design that is kept alone.
	mostGraphBytes = 256 << 20
)

// In returns the sweeps in a store.
func In(db *store.Store) *Store {
	return &Store{Store: db, graphs: loadedGraphs{
		byDigest: map[string]weak.Pointer[spec.Graph]{}, loading: make(chan struct{}, 1),
	}}
}

// Design returns the cells of a stored sweep, with the lengths that have been chosen so far. It may outlive a deleted
// sweep, so check Sweep first.
func (s *Store) Design(ctx context.Context, id uuid.UUID) (*design.Sweep, error) {
	loaded, err := s.load(ctx, id)
	if err != nil {
		return nil, err
	}
	return loaded, s.LearnLengths(ctx, id, loaded)
}

// LearnLengths tells a stored sweep's design the lengths that are new to it. It must have learnt no others.
func (s *Store) LearnLengths(ctx context.Context, id uuid.UUID, asked *design.Sweep) error {
	learnt, open := asked.Choices()
	if open == 0 {
		return nil
	}
	made, err := s.Lengths(ctx, id, learnt)
	if err == nil {
		asked.Learn(made...)
	}
	return err
}

func (s *Store) load(ctx context.Context, id uuid.UUID) (*design.Sweep, error) {
	s.mutex.Lock()
	loaded := s.designs[id]
	s.mutex.Unlock()
	if loaded != nil {
		return loaded, nil
	}
	stored, engine, err := s.Spec(ctx, id)
	if err != nil {
		return nil, err
	}
	var graphErr error
	loaded, err = design.LoadWith(stored, engine, func(digest string) (*spec.Graph, error) {
		graph, err := s.graph(ctx, digest)
		if graph == nil {
			graphErr = cmp.Or(err, store.ErrNotFound) // a graph goes only after its sweeps
		}
		return graph, err
	})
	if graphErr != nil {
		return nil, graphErr
	} else if err != nil {
		// Every release reads the specs of earlier ones. The faults are not wrapped, as they are not the caller's.
		return nil, store.TooOldError{Reason: fmt.Sprintf("it cannot read the sweep's stored spec (%.200q)", err.Error())}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if known := s.designs[id]; known != nil { // another call has loaded it too
		return known, nil
	}
	if s.designs == nil || len(s.designs) >= mostDesigns || s.cells > mostCells ||
		s.graphBytes+loaded.GraphBytes() > mostGraphBytes {
		s.designs, s.cells, s.graphBytes = map[uuid.UUID]*design.Sweep{}, 0, 0
	}
	s.designs[id], s.cells, s.graphBytes = loaded, s.cells+loaded.Cells(), s.graphBytes+loaded.GraphBytes()
	return loaded, nil
}

// Submit costs a sweep, cuts its first batches and stores it. The error is spec.Faults if it costs too much, and
// else as for Insert.
func (s *Store) Submit(ctx context.Context, asked *design.Sweep, origin store.Origin) (store.Sweep, error) {
	window, err := s.EmptyWindow(ctx)
	if err != nil {
		return store.Sweep{}, err
	}
	first, err := schedule.New(asked).Begin(ctx, window)
	if errors.Is(err, context.DeadlineExceeded) { // which would otherwise be taken for the database's fault
		err = spec.Refuse("", "finding what this sweep costs takes longer than one request may; ask for fewer cells")
	}
	if err != nil {
		return store.Sweep{}, err
	}
	return s.Insert(ctx, asked, first, origin)
}

// Totals sums the stored pieces of some whole points.
func (s *Store) Totals(ctx context.Context, id uuid.UUID, asked *design.Sweep, cells design.Span) (*compute.Totals, error) {
	if err := s.LearnLengths(ctx, id, asked); err != nil {
		return nil, err
	}
	totals := compute.NewTotals(asked, cells)
	return totals, totals.AddAll(s.Tallies(ctx, id, cells))
}

// pageCells bounds what is held in memory, and no connection waits on a slow reader.
const pageCells = 1000

// Results yields the results of some whole points, as far as they are finished.
func (s *Store) Results(
	ctx context.Context, id uuid.UUID, asked *design.Sweep, rule measure.Rule, cells design.Span,
) compute.Results {
	return func(yield func(compute.Result, error) bool) {
		for first := cells.First; first < cells.End; {
			page := asked.Page(first, min(pageCells, cells.End-first))
			totals, err := s.Totals(ctx, id, asked, page)
			var results []compute.Result
			if err == nil {
				results, err = totals.Results(ctx, rule)
			}
			if err != nil {
				yield(compute.Result{}, err)
				return
			}
			for _, result := range results {
				if !yield(result, nil) {
					return
				}
			}
			first = page.End
		}
	}
}
