package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/rivermigrate"

	"waggle/migrations"
)

// migrationLock is the key of an advisory lock: "waggle" in ASCII.
const migrationLock int64 = 0x776167676c65

// migrate holds a lock throughout, because River's migrator takes none.
func (s *Store) migrate(ctx context.Context, logger *slog.Logger) (err error) {
	holder, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, holder.Close(context.WithoutCancel(ctx))) }()
	if _, err := holder.Exec(ctx, `SELECT pg_advisory_lock($1)`, migrationLock); err != nil {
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
	if found > known {
		return fmt.Errorf("the database has schema version %d, which is newer than this Waggle's %d; upgrade Waggle", found, known)
	}
	queue, err := rivermigrate.New(s.Driver(), &rivermigrate.Config{Logger: logger})
	if err != nil {
		return err
	}
	if _, err := queue.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return fmt.Errorf("migrating River's tables: %w", err)
	}
	_, err = own.Up(ctx)
	return err
}
