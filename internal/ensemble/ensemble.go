package ensemble

import (
	"context"
	"errors"
	"slices"

	"waggle/internal/engine"
	"waggle/internal/expr"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/space"
)

// Experiment is all that the outcomes of a cell's realizations depend on, beside the simulator and its seed.
type Experiment struct {
	Network *model.Network
	Space   *space.Space // or nil. With one, the simulator must be a sim.Spatial
	measure.Settings
	Rules    engine.Rules
	Best     []bool      // marks the options of the highest quality
	Observed *expr.Graph // or nil; its variables are those of the rates

	Quorum       *model.Quorum     // or nil
	StopAtQuorum bool              // which leaves no plateau
	Conditions   *model.Conditions // or nil. With some, a realization that stops is observed at its stop
	// UntilSettled, if not nil, lets realizations stop at a steady state. Leave it nil for a simulator in which the
	// counts are not the whole state of the swarm.
	UntilSettled *EarlyStopping
}

// EarlyStopping is what it takes to stop realizations once they have settled.
type EarlyStopping struct {
	// NewProbe makes a simulator like the ensemble's own, for the same swarm with another start.
	NewProbe func(sim.Process) sim.Simulator
	// Pilots, if not nil, remembers the cell's pilots between ensembles.
	Pilots PilotMemory
}

// Process is what the experiment's simulator must simulate.
func (x Experiment) Process() sim.Process {
	return sim.Process{
		Network: x.Network, Space: x.Space, BinWidth: x.BinWidth(), Bins: x.Bins,
		Quorum: x.Quorum, StopAtQuorum: x.StopAtQuorum, Conditions: x.Conditions,
	}
}

// Ensemble simulates and measures realizations of one cell. Its memory depends on the bins and the options, and not
// on how many realizations it runs.
type Ensemble struct {
	experiment
	simulator   sim.Simulator
	probeEvents uint64

	layout     measure.Layout
	changeable []bool // by population
	trace      trace
	watch      *watch
	margins    margins
	observer   *observer // or nil
	outcomes   [sim.Lanes]outcome
}

// experiment lets an Ensemble embed its Experiment without exporting it.
type experiment = Experiment

// New prepares a cell. The simulator is of x.Process(), and is the ensemble's from now on.
func New(x Experiment, simulator sim.Simulator) *Ensemble {
	options, parts := len(x.Best), len(x.Best)+1
	if options == 0 {
		parts = len(x.Network.States)
	}
	e := &Ensemble{
		experiment: x,
		simulator:  simulator,
		trace:      trace{Settings: x.Settings, size: x.Network.Size, populations: parts},
		margins:    make(margins, options),
		changeable: slices.Repeat([]bool{true}, parts),
	}
	switch {
	case options == 0: // only the last state to settle counts, so one that cannot change does no harm
	case x.Space != nil:
		e.changeable = x.Network.Local(x.Space.Period()).Changeable(x.Network)
	case !x.Rules.SettlesSeparately:
		e.changeable = x.Network.Changeable()
	}
	e.watch = newWatch(e.changeable)
	e.layout = measure.Layout{
		Options:       options,
		Settling:      len(e.watch.populations),
		HasPlateau:    !x.stopsAtOutcome(),
		Conditions:    x.Conditions.Count(),
		HasQuorum:     x.Quorum != nil,
		DependsOnTime: x.Network.DependsOnTime(),
		InSpace:       x.Space != nil,
	}
	if options == 0 {
		if e.layout.Settling = 1; e.layout.HasPlateau {
			e.layout.States = parts
		}
	}
	if x.Observed != nil && (e.layout.HasPlateau || x.Conditions != nil) {
		e.observer = newObserver(x.Observed, len(x.Network.States))
		e.layout.Observables = len(x.Observed.Outputs)
	}
	return e
}

// Events is the number of events simulated so far, with those of probes.
func (e *Ensemble) Events() uint64 { return e.simulator.Events() + e.probeEvents }

// Run fills in the tallies and histograms of parts that follow each other with no gap. Neither the cut into parts nor
// the simulator's number of lanes changes an outcome.
//
// It asks enough, unless that is nil, before each realization whose index is a multiple of the simulator's lanes, but
// not before the first. Once that holds it finishes what it has begun, and returns fewer or shorter parts.
//
// A *sim.RealizationError is no error here: it leaves the part that meets it, and those that follow, with no values.
func (e *Ensemble) Run(ctx context.Context, parts []Part, enough func() bool) ([]Part, error) {
	var lowest *sim.RealizationError
	for {
		work := e.newQueue(parts)
		if work.enough = enough; lowest != nil {
			// Lanes fail in the order of time. The failure to report must not depend on which realizations ran side by
			// side, so those below it run again, until none of them fails.
			work.end, work.enough = lowest.Realization, nil
		}
		err := e.run(ctx, work)
		if failure, failed := errors.AsType[*sim.RealizationError](err); failed {
			lowest = failure
			continue
		}
		if err != nil {
			return nil, err
		}
		if lowest != nil {
			e.discard(work.parts, lowest)
		}
		return work.finish(), nil
	}
}

// discard replaces the results of the parts from a failed realization on by that failure.
func (e *Ensemble) discard(parts []Part, failure *sim.RealizationError) {
	for i := range parts {
		if part := &parts[i]; part.First+part.Count > failure.Realization {
			e.empty(part)
			part.Tally.IncludeFailed(part.Count, measure.Failure{
				Realization: failure.Realization, Warning: measure.Warning(failure.Warning), Detail: failure.Error(),
			})
		}
	}
}

// Realizations gives the values of count realizations from first, in their order.
func (e *Ensemble) Realizations(ctx context.Context, first, count int, rule measure.Rule) ([]measure.Realization, error) {
	all := make([]measure.Realization, count)
	work := e.newQueue([]Part{{First: first, Count: count}})
	work.visit = func(o *outcome) { all[o.Realization-first] = o.Values(e.Settings, e.layout, rule) }
	return all, e.run(ctx, work)
}

func (e *Ensemble) run(ctx context.Context, work *queue) error {
	switch {
	case e.stopsAtOutcome():
		return e.runToOutcome(ctx, work)
	case e.canStopEarly():
		return e.runUntilSettled(ctx, work)
	}
	return e.runInFull(ctx, work, work.take)
}

// advance simulates the next bin, and now and then looks whether it is still wanted.
func advance(ctx context.Context, simulator sim.Simulator, step int) error {
	if step%8 == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	return simulator.Advance(ctx)
}
