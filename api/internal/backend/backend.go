// Package backend does what the routes and the pages both ask for, within the limits of one request.
//
// A request is quick if it only asks the database. It is heavy if it computes in this process, as figures,
// trajectories, fixed points and estimates do.
package backend

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net/http"
	"time"

	"github.com/google/uuid"

	"waggle/api/internal/problem"
	"waggle/internal/contract"
	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/ssa"
	"waggle/internal/sweep"
	"waggle/store"
)

const (
	// QuickTimeout bounds a quick request, in case the database hangs.
	QuickTimeout = 15 * time.Second
	// HeavyTimeout bounds both a heavy request's wait for its turn and its work.
	HeavyTimeout = time.Minute
	// PageOfSweeps is how many sweeps a list has, unless it is asked for another number.
	PageOfSweeps = 50

	heavyAtOnce = 2
	// estimateTimeout bounds an estimate. Cells that are not reached in time count at their upper bound.
	estimateTimeout = 3 * time.Second
)

// Backend is the database and the computing power behind one server.
type Backend struct {
	Store  *store.Store
	Kernel ssa.Kernel // recomputes realizations

	logger     *slog.Logger
	heavySlots chan struct{}
}

// New returns a backend with every slot for heavy work free.
func New(db *store.Store, kernel ssa.Kernel, logger *slog.Logger) *Backend {
	return &Backend{Store: db, Kernel: kernel, logger: logger, heavySlots: make(chan struct{}, heavyAtOnce)}
}

// Heavy runs work in one of the few slots for it.
func (b *Backend) Heavy(ctx context.Context, work func(context.Context) error) error {
	select {
	case b.heavySlots <- struct{}{}:
		defer func() { <-b.heavySlots }()
	case <-time.After(HeavyTimeout):
		return problem.New(http.StatusServiceUnavailable,
			"too many figures, trajectories and fixed points are being computed; try again")
	case <-ctx.Done():
		return ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, HeavyTimeout)
	defer cancel()
	if err := work(ctx); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return spec.Refuse("", "this takes more than the %v that one request may; ask for less", HeavyTimeout)
}

// Submit stores a sweep under an idempotency key, which may be empty.
func (b *Backend) Submit(ctx context.Context, s *spec.Spec, key string) (store.Sweep, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*QuickTimeout)
	defer cancel()
	submitted, err := b.Store.Submit(ctx, s, key)
	if err == nil {
		b.logger.Info("sweep accepted", "sweep", submitted.ID, "name", submitted.Name, "cells", submitted.Cells)
	}
	return submitted, err
}

// Estimate makes a dry run.
func (b *Backend) Estimate(ctx context.Context, s *spec.Spec) (contract.Estimate, error) {
	e := contract.Estimate{
		Cells:             s.Cells(),
		RealizationsTotal: int64(s.Cells()) * int64(s.Realizations),
		Spec:              s.JSON(),
	}
	if _, err := sweep.Cost(s); err != nil {
		return e, err
	}
	err := b.Heavy(ctx, func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, estimateTimeout)
		defer cancel()
		e.Events, e.CoreSeconds = sweep.Estimate(ctx, s, b.Kernel)
		e.CoreSeconds = math.Ceil(e.CoreSeconds*100) / 100
		return nil
	})
	return e, err
}

// ParseID gives the nil UUID, which no sweep has, for what is not a UUID.
func ParseID(id string) uuid.UUID {
	if parsed, err := uuid.Parse(id); err == nil {
		return parsed
	}
	return uuid.Nil
}

// Status reads a sweep by an id that may be anything.
func (b *Backend) Status(ctx context.Context, id string) (store.Sweep, error) {
	ctx, cancel := context.WithTimeout(ctx, QuickTimeout)
	defer cancel()
	return b.Store.Sweep(ctx, ParseID(id))
}

// Load reads a sweep and its spec. Call it before reading rows, so that rows beside a final state are final.
func (b *Backend) Load(ctx context.Context, id string) (store.Sweep, *spec.Spec, error) {
	status, err := b.Status(ctx, id)
	if err != nil {
		return status, nil, err
	}
	s, err := b.Store.Spec(ctx, status.ID)
	return status, s, err
}

// LoadCell is Load for one cell.
func (b *Backend) LoadCell(ctx context.Context, id string, index int) (store.Sweep, spec.Cell, error) {
	status, s, err := b.Load(ctx, id)
	if err != nil {
		return status, spec.Cell{}, err
	}
	if index < 0 || index >= s.Cells() {
		last := s.Cells() - 1
		return status, spec.Cell{}, problem.New(http.StatusNotFound, "no such cell; this sweep's count from 0 to %d", last)
	}
	return status, s.Cell(index), nil
}

// Rule gives the settling rule of a name.
func Rule(settling contract.Settling) (measure.Rule, error) {
	switch settling {
	case contract.SettlingFluctuation:
		return measure.Fluctuation, nil
	case contract.SettlingBand:
		return measure.Band, nil
	}
	return 0, problem.New(http.StatusBadRequest, "settling must be fluctuation or band")
}
