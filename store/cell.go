package store

import (
	"context"

	"waggle/internal/method"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// pagePieces bounds what is held in memory, and no connection waits on a slow reader.
const pagePieces = 500

// Pieces yields the range, tally and histogram of each finished piece of a cell, in the order of its realizations.
func (s *Store) Pieces(ctx context.Context, id uuid.UUID, cell int) method.Pieces {
	return func(yield func(method.Piece, error) bool) {
		for next := 0; ; {
			rows, _ := s.pool.Query(ctx, `
				SELECT cell, first, count, tally, histogram FROM pieces
				WHERE sweep_id = $1 AND cell = $2 AND first >= $3 ORDER BY first LIMIT $4`,
				id, cell, next, pagePieces)
			page, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (p method.Piece, err error) {
				err = row.Scan(&p.Cell, &p.First, &p.Count, &p.Tally, &p.Histogram)
				return p, err
			})
			if err != nil {
				yield(method.Piece{}, err)
				return
			}
			for _, p := range page {
				if !yield(p, nil) {
					return
				}
				next = p.End()
			}
			if len(page) < pagePieces {
				return
			}
		}
	}
}
