package store

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"waggle/internal/spec"
)

// ErrNoGraph means that no stored sweep has a graph with some digest.
var ErrNoGraph = errors.New("no such graph; one is kept only while a sweep uses it")

// Graph returns a graph in its stored form, or ErrNoGraph.
func (s *Store) Graph(ctx context.Context, digest string) (encoded []byte, err error) {
	err = s.pool.QueryRow(ctx, `SELECT encoded FROM graphs WHERE digest = $1`, storable(digest)).Scan(&encoded)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNoGraph
	}
	return encoded, err
}

// HasGraph reports whether a graph is stored.
func (s *Store) HasGraph(ctx context.Context, digest string) (stored bool, err error) {
	err = s.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM graphs WHERE digest = $1)`, digest).Scan(&stored)
	return stored, err
}

// addGraphs records that a sweep uses its large graphs, and stores those that are not there. The last other sweep with
// one may be deleted at any moment. So the graph's row is either locked against that, or inserted again.
func addGraphs(ctx context.Context, tx pgx.Tx, id uuid.UUID, graphs []*spec.Graph) error {
	// In one order, so that two submissions cannot wait for each other.
	byDigest := func(a, b *spec.Graph) int { return strings.Compare(a.Digest, b.Digest) }
	for _, graph := range slices.SortedFunc(slices.Values(graphs), byDigest) {
		for graph.Digest != "" {
			used, err := tx.Exec(ctx, `
				INSERT INTO sweep_graphs SELECT $1, digest FROM graphs WHERE digest = $2 FOR KEY SHARE`, id, graph.Digest)
			if err != nil {
				return err
			} else if used.RowsAffected() > 0 {
				break
			}
			if _, err := tx.Exec(ctx, `
				INSERT INTO graphs VALUES ($1, $2) ON CONFLICT DO NOTHING`, graph.Digest, graph.Encoded); err != nil {
				return err
			}
		}
	}
	return nil
}
