package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/rivermigrate"

	"waggle/migrations"
)

// migrationLock is the key of an advisory lock: "waggle" in ASCII.
const migrationLock int64 = 0x776167676c65

// migrate holds a lock throughout, because River's migrator takes none.
func (s *Store) migrate(ctx context.Context) (err error) {
	holder, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, holder.Close(context.WithoutCancel(ctx))) }()
	// The holder waits for its turn and then sits idle, and the database's defaults must cut neither short.
	if _, err := holder.Exec(ctx, fmt.Sprintf(`
		SET lock_timeout = 0; SET statement_timeout = 0; SET idle_session_timeout = 0;
		SELECT pg_advisory_lock(%d)`, migrationLock)); err != nil {
		return err
	}

	db := stdlib.OpenDBFromPool(s.pool)
	defer func() { err = errors.Join(err, db.Close()) }()
	own, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files, goose.WithTableName("waggle_migration"))
	if err != nil {
		return err
	}
	found, known, err := own.GetVersions(ctx)
	if err != nil {
		return err
	}
	if s.schema = known; found > known {
		return newerSchema(found, known)
	}
	queue, err := rivermigrate.New(s.Driver(), &rivermigrate.Config{Logger: s.RiverLogger()})
	if err != nil {
		return err
	}
	if _, err := queue.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return fmt.Errorf("migrating River's tables: %w", err)
	}
	_, err = own.Up(ctx)
	return err
}
