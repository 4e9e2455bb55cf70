package measure

import (
	"context"
	"errors"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
	"waggle/internal/sim/mixed"
)

// Experiment is all that the outcomes of a cell's realizations depend on.
type Experiment struct {
	Process mixed.Process // with its Network. If it stops at the quorum, there is no plateau
	Settings
	Seed         uint64
	Best         []bool      // marks the options of the highest quality
	Observed     *expr.Graph // or nil; its variables are those of the rates
	UntilSettled bool
	Engine1      bool // asks for the first release's settling rule and stored form
	Engine2      bool // asks for the second release's way of stopping once settled, and its stored form
}

// Ensemble simulates and measures realizations of one cell. Its memory depends on the bins and the options, and not
// on how many realizations it runs.
type Ensemble struct {
	Experiment
	// Pilots, if not nil, remembers the cell's pilots between ensembles.
	Pilots PilotMemory

	layout      layout
	changeable  []bool // by population
	kernel      mixed.Kernel
	probeEvents uint64 // simulated by other simulators than the one below
	simulator   *mixed.Simulator
	trace       trace
	watch       *watch
	margins     margins
	observer    *observer // or nil
	outcomes    [mixed.Lanes]outcome
}

// NewEnsemble prepares a cell.
func NewEnsemble(x Experiment, kernel mixed.Kernel) *Ensemble {
	options, network := len(x.Best), x.Process.Network
	e := &Ensemble{
		Experiment: x,
		kernel:     kernel,
		simulator:  mixed.New(x.Process, x.Seed, kernel),
		trace:      trace{Settings: x.Settings, size: x.Process.Size, populations: options + 1},
		margins:    make(margins, options),
		changeable: slices.Repeat([]bool{true}, options+1),
	}
	if !x.Engine1 {
		e.changeable = network.Changeable()
	}
	e.watch = newWatch(e.changeable)
	e.layout = layout{
		options:       options,
		settling:      len(e.watch.populations),
		hasPlateau:    !x.Process.StopAtQuorum,
		hasQuorum:     x.Process.Quorum != nil,
		dependsOnTime: network.DependsOnTime(),
		engine1:       x.Engine1,
		engine2:       x.Engine2,
	}
	if x.Observed != nil && e.layout.hasPlateau {
		e.observer = newObserver(x.Observed, len(network.States))
		e.layout.observables = len(x.Observed.Outputs)
	}
	return e
}

// Events is the number of events simulated so far.
func (e *Ensemble) Events() uint64 { return e.simulator.Events() + e.probeEvents }

// Run fills in the tallies and histograms of parts that follow each other with no gap. How the realizations are cut
// into parts changes no outcome.
//
// It asks enough, unless that is nil, before each new set of lanes. Once that holds it finishes what it has begun, and
// returns fewer or shorter parts. A bad rate is no error: it voids the part that meets it, and those that follow.
func (e *Ensemble) Run(ctx context.Context, parts []Part, enough func() bool) ([]Part, error) {
	var lowest *model.BadRateError
	for {
		work := e.newQueue(parts)
		if work.enough = enough; lowest != nil {
			// Lanes meet their bad rates in the order of time. The one to report must not depend on the neighbours.
			work.end, work.enough = lowest.Realization, nil
		}
		err := e.run(ctx, work)
		if bad, isBad := errors.AsType[*model.BadRateError](err); isBad {
			lowest = bad
			continue
		}
		if err != nil {
			return nil, err
		}
		if lowest != nil {
			e.void(work.parts, lowest)
		}
		return work.finish(), nil
	}
}

func (e *Ensemble) void(parts []Part, bad *model.BadRateError) {
	for i := range parts {
		if part := &parts[i]; part.First+part.Count > bad.Realization {
			part.Tally = newTally(e.layout)
			part.Tally.count.add(uint64(part.Count))
			part.Tally.badRate = &badRate{realization: bad.Realization, text: bad.Error()}
			part.Histogram, part.shared = NewHistogram(e.Process.Size, e.layout.options), nil
		}
	}
}

// Realizations gives the values of count realizations from first, in their order.
func (e *Ensemble) Realizations(ctx context.Context, first, count int, rule Rule) ([]Realization, error) {
	all := make([]Realization, count)
	work := e.newQueue([]Part{{First: first, Count: count}})
	work.visit = func(o *outcome) { all[o.realization-first] = o.values(e.Settings, e.layout, rule) }
	return all, e.run(ctx, work)
}

func (e *Ensemble) run(ctx context.Context, work *queue) error {
	switch {
	case e.Process.StopAtQuorum:
		return e.runToQuorum(ctx, work)
	case e.UntilSettled && e.canStopEarly():
		return e.runUntilSettled(ctx, work)
	}
	return e.runInFull(ctx, work, work.take)
}

// advance simulates the next bin, and now and then looks whether it is still wanted.
func advance(ctx context.Context, simulator *mixed.Simulator, step int) error {
	if step%8 == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	return simulator.Advance(ctx)
}
