package store

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"waggle/internal/design"
	"waggle/internal/schedule"
	"waggle/internal/spec"
)

// Lengths gives the lengths that were chosen for a sweep after the first so many.
func (s *Store) Lengths(ctx context.Context, id uuid.UUID, known int) ([]design.Choice, error) {
	rows, _ := s.pool.Query(ctx, `SELECT cell, t_max, bin_width FROM lengths WHERE sweep_id = $1 AND place >= $2`, id, known)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (c design.Choice, err error) {
		err = row.Scan(&c.Cell, &c.TMax, &c.BinWidth)
		return c, err
	})
}

// ReusableLengths finds what any sweep has chosen under some keys, by key.
func (s *Store) ReusableLengths(ctx context.Context, keys [][]byte) (map[string]spec.Length, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT k.key, t_max, bin_width FROM unnest($1::bytea[]) k(key),
			LATERAL (SELECT t_max, bin_width FROM lengths WHERE key = k.key LIMIT 1) l`, keys)
	found := map[string]spec.Length{}
	var key []byte
	var length spec.Length
	_, err := pgx.ForEachRow(rows, []any{&key, &length.TMax, &length.BinWidth}, func() error {
		found[string(key)] = length
		return nil
	})
	return found, err
}

// FinishPilots is Finish for a batch of pilots. It stores their lengths together with the rounds that follow.
func (s *Store) FinishPilots(ctx context.Context, job *river.Job[BatchJob], outcome schedule.Piloted) error {
	id := job.Args.Sweep
	return s.finish(ctx, job, func(tx pgx.Tx) error {
		writes := new(pgx.Batch)
		for _, c := range outcome.Chosen {
			writes.Queue(`
				INSERT INTO lengths (sweep_id, place, cell, key, t_max, bin_width)
				VALUES ($1, (SELECT coalesce(max(place) + 1, 0) FROM lengths WHERE sweep_id = $1), $2, $3, $4, $5)`,
				id, c.Cell, c.Key, c.TMax, c.BinWidth)
		}
		// Pilots are left out of the pace, since what they take says little about what they were thought to cost.
		writes.Queue(`
			UPDATE sweeps SET cost_done = cost_done + $2, cost_total = greatest(cost_total + $3, cost_done + $2),
				progressed_at = clock_timestamp()
			WHERE id = $1`, id, outcome.Cost, outcome.Correction)
		if err := tx.SendBatch(ctx, writes).Close(); err != nil {
			return err
		}
		return addRounds(ctx, tx, id, outcome.Next...)
	})
}
