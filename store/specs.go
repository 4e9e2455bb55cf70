package store

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"waggle/internal/design"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// specCache spares each batch the reading of its spec, which never changes.
type specCache struct {
	sync.Mutex
	specs map[uuid.UUID]*design.Sweep
	cells int // stands in for the memory held
}

const (
	maxCachedSpecs = 64
	maxCachedCells = 4_000_000
)

// Spec returns a stored spec. It may outlive a deleted sweep, so check Sweep first.
func (s *Store) Spec(ctx context.Context, id uuid.UUID) (*design.Sweep, error) {
	c := &s.specs
	c.Lock()
	loaded := c.specs[id]
	c.Unlock()
	if loaded != nil {
		return loaded, nil
	}
	var stored []byte
	var engine int
	err := s.pool.QueryRow(ctx, `SELECT spec, engine_version FROM sweeps WHERE id = $1`, id).Scan(&stored, &engine)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, ErrNotFound
	} else if err != nil {
		return nil, err
	}
	if err := CheckEngine(engine); err != nil {
		return nil, err
	}
	if loaded, err = design.Load(stored, engine); err != nil {
		// Every release reads the specs of earlier ones. The faults are not wrapped, as they are not the caller's.
		return nil, TooOldError{reason: fmt.Sprintf("it cannot read the sweep's stored spec (%.200q)", err.Error())}
	}
	c.Lock()
	defer c.Unlock()
	if c.specs == nil || len(c.specs) >= maxCachedSpecs || c.cells > maxCachedCells {
		c.specs, c.cells = map[uuid.UUID]*design.Sweep{}, 0
	}
	c.specs[id], c.cells = loaded, c.cells+loaded.Cells()
	return loaded, nil
}
