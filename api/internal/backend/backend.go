// Package backend does what the routes and the pages both ask for, within the limits of one request.
//
// A request is quick if it only asks the database. It is heavy if it computes in this process, as figures,
// trajectories, fixed points and estimates do.
package backend

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"waggle/api/internal/lanes"
	"waggle/api/internal/problem"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/host/describe"
	"waggle/internal/host/sweeps"
	"waggle/internal/lib/spool"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/store"
)

const (
	// QuickTimeout bounds a quick request, in case the database hangs.
	QuickTimeout = 15 * time.Second
	// HeavyTimeout bounds both a heavy request's wait for its turn and its work in the last lane.
	HeavyTimeout = time.Minute
	// RequestTimeout bounds all that a heavy request does before it sends its answer.
	RequestTimeout = 2*HeavyTimeout + QuickTimeout
	// PageOfSweeps is how many sweeps a list has, unless it is asked for another number.
	PageOfSweeps = 50
)

// heavyLanes keep room for tables and figures that take a moment, and for those that take seconds, whatever else is
// being computed.
var heavyLanes = []lanes.Lane{
	{Slots: 2, Allowance: 250 * time.Millisecond},
	{Slots: 2, Allowance: time.Second},
	{Slots: 1, Allowance: 5 * time.Second},
	{Slots: 2, Allowance: HeavyTimeout},
}

// Backend is the database and the computing power behind one server.
type Backend struct {
	Store  *sweeps.Store
	Kernel mixed.Kernel // recomputes realizations

	logger  *slog.Logger
	heavy   *lanes.Queue
	spooled spool.Budget

	graphSlots chan struct{} // holds a value for each that is taken
}

// New returns a backend with every slot for heavy work free.
func New(db *store.Store, kernel mixed.Kernel, logger *slog.Logger) *Backend {
	return &Backend{
		Store: sweeps.In(db), Kernel: kernel, logger: logger,
		heavy: lanes.New(HeavyTimeout, heavyLanes...), spooled: spool.Budget{Bytes: spoolBytes},
		graphSlots: make(chan struct{}, graphSlots),
	}
}

// Heavy runs work in a slot. Work may be cancelled and called again, so it must not write to the client: see Deliver.
func (b *Backend) Heavy(ctx context.Context, work func(context.Context) error) error {
	err := b.heavy.Run(ctx, work)
	switch {
	case errors.Is(err, lanes.ErrBusy):
		return problem.New(http.StatusServiceUnavailable,
			"too many long figures, tables and fixed points are being computed; try again")
	case errors.Is(err, lanes.ErrTooLong):
		return spec.Refuse("", "this takes more than the %v that one request may; ask for less", HeavyTimeout)
	}
	return err
}

// Estimate makes a dry run.
func (b *Backend) Estimate(ctx context.Context, s *design.Sweep) (e contract.Estimate, err error) {
	err = b.Heavy(ctx, func(ctx context.Context) error {
		e, err = describe.DryRun(ctx, s, b.Kernel)
		return cmp.Or(err, ctx.Err()) // a dry run that is cut short settles for upper bounds
	})
	return e, err
}

// Diagnose replaces an error that nothing explains, if a later release has changed the schema under this process.
func (b *Backend) Diagnose(ctx context.Context, err error) error {
	if err == nil || problem.Explain(err).Status != http.StatusInternalServerError {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, QuickTimeout)
	defer cancel()
	if tooOld, ok := errors.AsType[store.TooOldError](b.Store.CheckSchema(ctx)); ok {
		return errors.Join(tooOld, err)
	}
	return err
}

// Rule gives the settling rule of a name, if a spec has it.
func Rule(s *design.Sweep, settling contract.Settling) (measure.Rule, error) {
	switch {
	case settling == contract.SettlingFluctuation:
		return measure.Fluctuation, nil
	case settling == contract.SettlingBand:
		return measure.Band, nil
	case settling != contract.SettlingQuorum:
		return 0, problem.New(http.StatusBadRequest, "settling must be fluctuation, band or quorum")
	case !s.HasQuorum:
		return 0, spec.Refuse("", `settling=quorum needs a quorum; run the spec with one under "parameters", `+
			`such as "quorum": 0.7`)
	}
	return measure.Quorum, nil
}
