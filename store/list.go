package store

import (
	"context"
	"math"
	"strconv"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Page selects part of the list of sweeps.
type Page struct {
	Cursor     string // from an earlier page, or empty
	Limit      int
	ActiveOnly bool
	Search     string // words that must all occur, in either case, in a sweep's ID, name, source or spec
}

// mostCandidates bounds the specs that a search holds in memory.
const mostCandidates = 200

// List returns sweeps, newest first, and the cursor of the next page if there is one.
func (s *Store) List(ctx context.Context, page Page) (sweeps []Sweep, next string, err error) {
	before := int64(math.MaxInt64)
	if page.Cursor != "" {
		if before, err = strconv.ParseInt(page.Cursor, 10, 64); err != nil {
			return nil, "", ErrBadCursor
		}
	}
	words := newSearch(page.Search)
	// The candidates are read in growing portions, until one more than the page holds has matched.
	for portion := page.Limit + 1; ; portion = max(portion, min(2*portion, mostCandidates)) {
		rows, _ := s.pool.Query(ctx, selectSweeps+`
			WHERE position < $1 AND (finished_at IS NULL OR NOT $2) AND `+mayMatch+` ORDER BY position DESC LIMIT $4`,
			before, page.ActiveOnly, []string(words), portion)
		candidates, err := pgx.CollectRows(rows, s.scanSweep)
		if err != nil {
			return nil, "", err
		}
		for _, candidate := range candidates {
			if before = candidate.Position; !words.matches(candidate) {
				continue
			}
			if len(sweeps) == page.Limit {
				return sweeps, strconv.FormatInt(sweeps[page.Limit-1].Position, 10), nil
			}
			sweeps = append(sweeps, candidate)
		}
		if len(candidates) < portion {
			return sweeps, "", nil
		}
	}
}

// Resolve returns the IDs that start with a prefix: the newest five, if there are more.
func (s *Store) Resolve(ctx context.Context, prefix string) ([]uuid.UUID, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT id FROM sweeps WHERE starts_with(id::text, lower($1)) ORDER BY position DESC LIMIT 5`, storable(prefix))
	return pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
}

// storable replaces the bytes that Postgres refuses in text.
func storable(text string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", "\uFFFD"), "\uFFFD")
}
