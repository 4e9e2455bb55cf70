package sweeps

import (
	"context"
	"errors"
	"maps"
	"sync"
	"weak"

	"waggle/internal/design"
	"waggle/internal/lib/graphfile"
	"waggle/internal/spec"
	"waggle/store"
)

// loadedGraphs lets the designs that have the same stored graph share it. It keeps none alive by itself.
type loadedGraphs struct {
	mutex    sync.Mutex
	byDigest map[string]weak.Pointer[spec.Graph]
	// loading holds a value while a graph is loaded. One at a time bounds the memory, and spares those who wait for
	// the same graph from loading it again.
	loading chan struct{}
}

func (l *loadedGraphs) get(digest string) *spec.Graph {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.byDigest[digest].Value()
}

func (l *loadedGraphs) put(graph *spec.Graph) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	maps.DeleteFunc(l.byDigest, func(_ string, known weak.Pointer[spec.Graph]) bool { return known.Value() == nil })
	l.byDigest[graph.Digest] = weak.Make(graph)
}

// Read is design.Read for a spec that may name stored graphs.
func (s *Store) Read(ctx context.Context, text []byte) (*design.Sweep, error) {
	return design.ReadWith(text, func(digest string) (*spec.Graph, error) { return s.graph(ctx, digest) })
}

// graph is a spec.Library. It asks the database even for a graph that is in memory, so that every process answers
// alike once the graph has been deleted.
func (s *Store) graph(ctx context.Context, digest string) (*spec.Graph, error) {
	if stored, err := s.HasGraph(ctx, digest); !stored {
		return nil, err
	}
	if graph := s.graphs.get(digest); graph != nil {
		return graph, nil
	}
	select {
	case s.graphs.loading <- struct{}{}:
		defer func() { <-s.graphs.loading }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if graph := s.graphs.get(digest); graph != nil {
		return graph, nil
	}
	encoded, err := s.Graph(ctx, digest)
	if errors.Is(err, store.ErrNoGraph) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	graph, err := spec.DecodeGraph(encoded)
	if err != nil || graph.Digest != digest {
		return nil, store.TooOldError{Reason: graphfile.ErrUnreadable.Error()}
	}
	s.graphs.put(graph)
	return graph, nil
}
