package store

import (
	"context"
	"errors"
	"fmt"

	"waggle/internal/engine"

	"github.com/jackc/pgx/v5/pgconn"
)

// TooOldError means that a later release of Waggle has stored something that this one cannot use.
// Its text is fit to show.
type TooOldError struct {
	Schema bool // it is about the whole database, and not one sweep
	Reason string
}

func (e TooOldError) Error() string {
	return "this Waggle is too old: " + e.Reason + "; upgrade it, or use a server that has been upgraded"
}

// CheckEngine returns a TooOldError for the engine version of a later release. Such a sweep may well be readable,
// but its numbers and warnings follow rules that this release does not have.
func CheckEngine(version int) error {
	if version <= engine.Version {
		return nil
	}
	return TooOldError{Reason: fmt.Sprintf("the sweep has engine version %d, and it knows those up to %d",
		version, engine.Version)}
}

func newerSchema(found, known int64) error {
	return TooOldError{Schema: true, Reason: fmt.Sprintf("the database has schema version %d, which is newer than its %d",
		found, known)}
}

// CheckSchema returns a TooOldError if a later release has migrated the database since it was opened.
// That need not stop this one, so ask only to explain an error.
func (s *Store) CheckSchema(ctx context.Context) error {
	var found int64
	if err := s.pool.QueryRow(ctx, `SELECT max(version_id) FROM waggle_migration`).Scan(&found); err != nil {
		return err
	}
	if found > s.schema {
		return newerSchema(found, s.schema)
	}
	return nil
}

// StalePlan reports whether a statement failed only because a migration has changed the type of its result since it
// was prepared. It has had no effect, and works when it is tried again.
func StalePlan(err error) bool {
	// The state alone is "feature not supported", and the message is in the server's language.
	pgErr, ok := errors.AsType[*pgconn.PgError](err)
	return ok && pgErr.Code == "0A000" && pgErr.Routine == "RevalidateCachedQuery"
}

// staleSession reports whether a new connection may succeed where an old one has failed. pgx keeps a connection after
// an SQL error, though a session stays read-only once the database no longer is, and each has its own stale plans.
func staleSession(err error) bool {
	const readOnly = "25006"
	return sqlState(err) == readOnly || StalePlan(err)
}
