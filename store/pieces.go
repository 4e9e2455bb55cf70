package store

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/sweep"
)

func queuePieces(writes *pgx.Batch, id uuid.UUID, pieces []sweep.Piece) {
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
func scanPiece(row pgx.CollectableRow) (p sweep.Piece, err error) {
	var a measure.Attractors
	err = row.Scan(&p.Cell, &p.First, &p.Count, &p.Tally, &a.Fractions, &a.Incomplete, &a.Relaxation, &p.Key, &p.Histogram)
	if a.Fractions != nil {
		p.Attractors = &a
	}
	return p, err
}

// reusable finds the pieces of any sweep that lie within the ranges.
func (s *Store) reusable(ctx context.Context, asked *design.Sweep, ranges []sweep.Range) ([]sweep.Piece, error) {
	keys, firsts, ends := make([][]byte, len(ranges)), make([]int, len(ranges)), make([]int, len(ranges))
	for i, r := range ranges {
		firsts[i], ends[i] = r.First, r.End()
		if i > 0 && r.Cell == ranges[i-1].Cell {
			keys[i] = keys[i-1]
		} else {
			keys[i] = sweep.Key(asked.Cell(r.Cell))
		}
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

// readTotals sums the pieces of count cells. It returns ErrNotFound once the sweep is deleted.
func readTotals(ctx context.Context, db querier, id uuid.UUID, first, count int) ([]sweep.Total, error) {
	// The row with cell −1 shows, in the same snapshot, that the sweep exists.
	rows, err := db.Query(ctx, `
		SELECT cell, first, count, tally, attractors, attractors_incomplete, relaxation, NULL::bytea, NULL::bytea
		FROM pieces WHERE sweep_id = $1 AND cell >= $2 AND cell < $3
		UNION ALL SELECT -1, 0, 0, NULL, NULL, false, NULL, NULL, NULL FROM sweeps WHERE id = $1`, id, first, first+count)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	totals, exists := make([]sweep.Total, count), false
	for rows.Next() {
		p, err := scanPiece(rows)
		if err == nil && p.Cell >= 0 {
			err = totals[p.Cell-first].Add(p)
		}
		if err != nil {
			return nil, err
		}
		exists = exists || p.Cell < 0
	}
	if rows.Err() == nil && !exists {
		return nil, ErrNotFound
	}
	return totals, rows.Err()
}

// pageCells bounds what is held in memory, and no connection waits on a slow reader.
const pageCells = 1000

// Results yields the results of the points from first to end−1, as far as they are finished.
func (s *Store) Results(
	ctx context.Context, id uuid.UUID, asked *design.Sweep, rule measure.Rule, first, end int,
) sweep.Results {
	curves := len(asked.Responses)
	return func(yield func(sweep.Result, error) bool) {
		for page := first; page < end; page += pageCells / curves {
			points := min(pageCells/curves, end-page)
			totals, err := readTotals(ctx, s.pool, id, page*curves, points*curves)
			if err != nil {
				yield(sweep.Result{}, err)
				return
			}
			for i := range points {
				for _, result := range sweep.Summarize(asked, page+i, totals[i*curves:][:curves], rule) {
					if !yield(result, nil) {
						return
					}
				}
			}
		}
	}
}
