package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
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
