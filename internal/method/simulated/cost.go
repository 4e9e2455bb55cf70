package simulated

import (
	"context"
	"math"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/meanfield"
	"waggle/internal/method"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

const (
	binCost   = 4 // in events: the measures and the idle lanes of one bin
	meanBytes = 8 // of a population's mean in one bin of one lane: a float32, and room for a copy

	// A mean-field path that only counts events takes between so many steps, as a second or two of work allows.
	fewestSteps, mostSteps = 10, 300
	pathWork               = 2e9
)

// Admit has no limit to add to those of a cell's cost.
func (*Method) Admit(context.Context, *design.Sweep, design.Span) error { return nil }

// CostingWork is that of a mean-field path, if the simulator asks for one.
func (*Method) CostingWork(c design.Cell) (work float64) {
	p := processOf(c)
	kindOf(c, mixed.Portable).Load(p, func() float64 {
		work = mostSteps * stepWork(p.Network)
		return 0
	})
	return work
}

// stepWork is about how many operations one step along a mean-field path takes: the Jacobian, and its LU factors.
func stepWork(network *model.Network) float64 {
	states := float64(len(network.States))
	return states*float64(len(network.Rates().Nodes)) + states*states*states/3
}

// meanFieldEvents counts the events along the mean-field path. Where that takes many steps, as when it oscillates, or
// meets a bad rate, the pace so far stands for the rest.
func meanFieldEvents(ctx context.Context, p sim.Process) float64 {
	path := meanfield.NewPath(p.Network, 1e-2)
	path.MaxSteps = int(max(fewestSteps, min(mostSteps, pathWork/stepWork(p.Network))))
	// With too little to go by, the simulator's cap on events has the last word.
	if path.Advance(ctx, p.Duration()) == nil || path.Time() < p.Duration()/1000 {
		return path.Events()
	}
	return path.Events() * p.Duration() / path.Time()
}

// load is what a realization takes of a simulator, of whose lanes the ensemble has memory for only those in use.
type load struct {
	sim.Load
	bins         int
	lanes, inUse int
}

// cost is that of a realization with so many events.
func (l load) cost(events float64) float64 {
	return (events+float64(binCost*l.bins))*l.EventCost*l.Slowdown*float64(l.lanes)/float64(l.inUse) + l.Fixed
}

func loadOf(c design.Cell, kernel mixed.Kernel, meanFieldEvents func(sim.Process) float64) load {
	p, kind := processOf(c), kindOf(c, kernel)
	p.Conditions = c.Conditions()
	l := load{Load: kind.Load(p, func() float64 { return meanFieldEvents(p) }), bins: p.Bins, lanes: kind.Size(p).Lanes}
	l.inUse = min(l.lanes, ensemble.Together(p.Bins, c.Parts()-1))
	return l
}

// Cost is that of realizations that run to t_max.
func (*Method) Cost(ctx context.Context, c design.Cell) (cost method.Cost, err error) {
	l := loadOf(c, mixed.Portable, func(p sim.Process) float64 {
		cost.Events = meanFieldEvents(ctx, p)
		return cost.Events
	})
	cost.Each, cost.SetUp, cost.Lanes = l.cost(l.Events), l.SetUp, l.inUse
	if each := l.Events*l.EventCost + l.Fixed; !(each <= l.MostCost) {
		cost.Refusal = spec.Refuse("/t_max", "one realization of cell %d may cost %.3g events, and the limit is %.0g; "+
			"lower t_max, swarm_size or the rates", c.Index, method.Above(each, l.MostCost), l.MostCost)
	}
	return cost, ctx.Err()
}

// Estimate rests on the mean-field path. Realizations that stop early take less.
func (*Method) Estimate(
	ctx context.Context, c design.Cell, cost method.Cost, kernel mixed.Kernel,
) (events, nanoseconds float64) {
	l := loadOf(c, kernel, func(sim.Process) float64 { return cost.Events })
	if events = cost.Events; events == 0 {
		events = meanFieldEvents(ctx, processOf(c))
	}
	events = min(events, l.Events)
	return events * float64(c.Realizations), l.cost(events)*cost.Rounded(c.Realizations)*l.UnitNanoseconds + cost.SetUp
}

// Bytes is the simulator's and those of the bins' means.
func (*Method) Bytes(ctx context.Context, c design.Cell, _ int64) (int64, error) {
	p := processOf(c)
	size := kindOf(c, mixed.Portable).Size(p)
	lanes := min(size.Lanes, ensemble.Together(p.Bins, c.Parts()-1))
	return size.Bytes + meanBytes*int64(p.Bins*c.Parts()*lanes), ctx.Err()
}

// Affordable is how many realizations of a cell can be simulated in so many nanoseconds, by the generous estimate, if
// each runs for a share of t_max.
func Affordable(ctx context.Context, c design.Cell, kernel mixed.Kernel, share, nanoseconds float64) (float64, error) {
	l := loadOf(c, kernel, func(p sim.Process) float64 { return meanFieldEvents(ctx, p) })
	each := share * (l.Events*l.EventCost + 2*l.Fixed) * max(l.Slowdown, l.UnitNanoseconds)
	return math.Floor(nanoseconds/each/float64(l.InStep)) * float64(l.InStep), ctx.Err()
}
