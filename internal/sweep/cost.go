package sweep

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/meanfield"
	"waggle/internal/model"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// A cost counts events of a built-in two-option cell on a vector kernel, in runs that go to t_max. It rests on a bound
// on the events, which is 2.5 to 5 times the real number for the paper's cells. It only sizes the first batches and
// refuses the absurd, and never affects a result.
const (
	// maxRealizationCost keeps the smallest batch, a full set of lanes, inside a job's timeout on the portable kernel.
	maxRealizationCost = mixed.MostTypedCost
	maxSweepCost       = 1e15

	binCost     = 4 // the measures and the idle lanes of one bin
	agentCost   = 5 // tabulating σ for one count
	float64Cost = 8 // an event on the float64 path

	// typedMargin turns the events of a typed model's mean field into its bound. One over all states would be thousands
	// of times too high for some models.
	typedMargin = 2
	// costedCells is how many cells stand for a sweep whose cells are slow to cost.
	costedCells = 64
	// costingWork is the operations, a second or two of them, that the mean-field paths of one sweep's cost may take.
	costingWork = 2e9
	// The steps of one such path are between these, as costingWork allows.
	fewestCostSteps, mostCostSteps = 10, 300
)

// cost is what the realizations of a cell take.
type cost struct {
	bound  float64 // on the events of one realization
	events float64 // along the mean-field path, for a typed model
	event  float64 // the cost of one on a vector kernel with all lanes in use
	weight float64 // the cost of one as the cell is run
	each   float64 // realization
	setUp  float64
	lanes  int // realizations that run side by side
}

// costOf costs one cell. Its only error is the context's.
func costOf(ctx context.Context, c design.Cell) (cost, error) {
	if err := ctx.Err(); err != nil {
		return cost{}, err
	}
	if c.Method == spec.Exact {
		return exactCost(c), nil
	}
	p, bins := Process(c), c.Settings().Bins
	k := cost{lanes: ensemble.Together(bins, c.Options), setUp: float64(agentCost*p.Size) + attractorsCost(c)}
	if p.Typed() {
		k.events = meanFieldEvents(ctx, p.Network, c.TMax)
		k.bound = typedMargin * (k.events + float64(p.Size))
		k.event = mixed.TypedEventCost(p.Network)
	} else {
		k.bound = p.EventBound(c.TMax)
		k.event = float64(c.Options+2) / 4
	}
	k.weight = k.event * float64(mixed.Lanes) / float64(k.lanes)
	if p.NeedsFloat64() {
		k.weight *= float64Cost
	}
	k.each = k.realization(k.bound, bins)
	return k, ctx.Err()
}

// stepWork is about how many operations one step along a mean-field path takes: the Jacobian, and its LU factors.
func stepWork(network *model.Network) float64 {
	states := float64(len(network.States))
	return states*float64(len(network.Rates().Nodes)) + states*states*states/3
}

// meanFieldEvents counts the events along the mean-field path. Where that takes many steps, as when it oscillates, or
// meets a bad rate, the pace so far stands for the rest.
func meanFieldEvents(ctx context.Context, network *model.Network, duration float64) float64 {
	path := meanfield.NewPath(network, 1e-2)
	path.MaxSteps = mostCostSteps
	if network.FourRates == nil {
		path.MaxSteps = int(max(fewestCostSteps, min(mostCostSteps, costingWork/stepWork(network))))
	}
	if path.Advance(ctx, duration) == nil {
		return path.Events()
	}
	if path.Time() < duration/1000 { // too little to go by: the cap on events has the last word
		return path.Events()
	}
	return path.Events() * duration / path.Time()
}

func (k cost) realization(events float64, bins int) float64 {
	return (events + float64(binCost*bins)) * k.weight
}

// paid rounds a count up, because empty lanes take as long as full ones.
func (k cost) paid(count int) float64 {
	lanes := floorPowerOfTwo(k.lanes)
	return float64((count + lanes - 1) / lanes * lanes)
}

func (k cost) of(r Range) float64 {
	if r.First == 0 {
		return k.each*k.paid(r.Count) + k.setUp
	}
	return k.each * k.paid(r.Count)
}
