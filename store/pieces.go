package store

import (
	"cmp"
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
)

func queuePieces(writes *pgx.Batch, id uuid.UUID, pieces []method.Piece) {
	for _, p := range pieces {
		var a measure.Attractors
		if p.Attractors != nil {
			a = *p.Attractors
		}
		writes.Queue(`
			INSERT INTO pieces
				(sweep_id, cell, first, count, key, tally, attractors, attractors_incomplete, relaxation, histogram)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
			id, p.Cell, p.First, p.Count, p.Key, p.Tally, a.Fractions, a.Incomplete, a.Relaxation, p.Histogram)
	}
}

// scanPiece reads cell, first, count, tally, attractors, attractors_incomplete, relaxation, key and histogram.
func scanPiece(row pgx.CollectableRow) (p method.Piece, err error) {
	var a measure.Attractors
	err = row.Scan(&p.Cell, &p.First, &p.Count, &p.Tally, &a.Fractions, &a.Incomplete, &a.Relaxation, &p.Key, &p.Histogram)
	if a.Fractions != nil {
		p.Attractors = &a
	}
	return p, err
}

// Reusable finds the pieces of any sweep that lie within the ranges, each of which has a key.
func (s *Store) Reusable(ctx context.Context, ranges []method.Range, keys [][]byte) ([]method.Piece, error) {
	firsts, ends := make([]int, len(ranges)), make([]int, len(ranges))
	for i, r := range ranges {
		firsts[i], ends[i] = r.First, r.End()
	}
	rows, _ := s.pool.Query(ctx, `
		SELECT p.* FROM unnest($1::bytea[], $2::integer[], $3::integer[]) r(key, first, stop), LATERAL (
			SELECT DISTINCT ON (first, count)
				cell, first, count, tally, attractors, attractors_incomplete, relaxation, key, histogram
			FROM pieces WHERE key = r.key AND first >= r.first AND first < r.stop AND first + count <= r.stop) p`,
		keys, firsts, ends)
	return pgx.CollectRows(rows, scanPiece)
}

type querier interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
}

// Tallies yields the pieces of some cells, in no order and without their keys and histograms. It holds a connection
// meanwhile. Its error is ErrNotFound once the sweep is deleted.
func (s *Store) Tallies(ctx context.Context, id uuid.UUID, cells design.Span) method.Pieces {
	return func(yield func(method.Piece, error) bool) {
		// The row with cell −1 shows, in the same snapshot, that the sweep exists.
		rows, _ := s.pool.Query(ctx, `
			SELECT cell, first, count, tally, attractors, attractors_incomplete, relaxation, NULL::bytea, NULL::bytea
			FROM pieces WHERE sweep_id = $1 AND cell >= $2 AND cell < $3
			UNION ALL SELECT -1, 0, 0, NULL, NULL, false, NULL, NULL, NULL FROM sweeps WHERE id = $1`,
			id, cells.First, cells.End)
		defer rows.Close()
		missing := ErrNotFound
		for rows.Next() {
			if p, err := scanPiece(rows); p.Cell < 0 && err == nil {
				missing = nil
			} else if !yield(p, err) || err != nil {
				return
			}
		}
		if err := cmp.Or(rows.Err(), missing); err != nil {
			yield(method.Piece{}, err)
		}
	}
}
