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

// List returns sweeps, newest first, and the cursor of the next page if there is one.
func (s *Store) List(ctx context.Context, page Page) (sweeps []Sweep, next string, err error) {
	before := int64(math.MaxInt64)
	if page.Cursor != "" {
		if before, err = strconv.ParseInt(page.Cursor, 10, 64); err != nil {
			return nil, "", ErrBadCursor
		}
	}
	rows, _ := s.pool.Query(ctx, selectSweeps+`
		WHERE position < $1 AND (finished_at IS NULL OR NOT $2) AND NOT EXISTS (
			SELECT FROM unnest($3::text[]) word
			WHERE strpos(lower(concat_ws(' ', id, name, source, spec)), lower(word)) = 0)
		ORDER BY position DESC LIMIT $4`,
		before, page.ActiveOnly, strings.Fields(storable(page.Search)), page.Limit+1)
	if sweeps, err = pgx.CollectRows(rows, s.scanSweep); len(sweeps) > page.Limit {
		sweeps = sweeps[:page.Limit]
		next = strconv.FormatInt(sweeps[page.Limit-1].Position, 10)
	}
	return sweeps, next, err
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
