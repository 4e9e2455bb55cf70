// Package backend does what the routes and the pages both ask for, within the limits of one request.
//
// A request is quick if it only asks the database. It is heavy if it computes in this process, as figures,
// trajectories, fixed points and estimates do.
package backend

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"waggle/api/internal/problem"
	"waggle/internal/contract"
	"waggle/internal/describe"
	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/ssa"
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

// Estimate makes a dry run.
func (b *Backend) Estimate(ctx context.Context, s *spec.Spec) (e contract.Estimate, err error) {
	err = b.Heavy(ctx, func(ctx context.Context) error {
		e, err = describe.DryRun(ctx, s, b.Kernel)
		return err
	})
	return e, err
}

// Rule gives the settling rule of a name, if a spec has it.
func Rule(s *spec.Spec, settling contract.Settling) (measure.Rule, error) {
	switch {
	case settling == contract.SettlingFluctuation:
		return measure.Fluctuation, nil
	case settling == contract.SettlingBand:
		return measure.Band, nil
	case settling != contract.SettlingQuorum:
		return 0, problem.New(http.StatusBadRequest, "settling must be fluctuation, band or quorum")
	case !s.HasQuorum():
		return 0, spec.Refuse("", `settling=quorum needs a quorum; run the spec with one under "parameters", `+
			`such as "quorum": 0.7`)
	}
	return measure.Quorum, nil
}
