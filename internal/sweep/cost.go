package sweep

import (
	"context"
	"math"

	"waggle/internal/meanfield"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/spec"
	"waggle/internal/ssa"
)

// A cost counts events of a built-in two-option cell on a vector kernel, in runs that go to t_max. It rests on a bound
// on the events, which is 2.5 to 5 times the real number for the paper's cells. It only sizes the first batches and
// refuses the absurd, and never affects a result.
const (
	// maxRealizationCost keeps the smallest batch, a full set of lanes, inside a job's timeout on the portable kernel.
	maxRealizationCost = ssa.MostTypedCost
	maxSweepCost       = 1e15

	binCost     = 4 // the measures and the idle lanes of one bin
	agentCost   = 5 // tabulating σ for one count
	float64Cost = 8 // an event on the float64 path

	// typedMargin turns the events of a typed model's mean field into its bound. One over all states would be thousands
	// of times too high for some models.
	typedMargin = 2
	// costedCells is how many cells stand for a sweep whose cells are slow to cost.
	costedCells = 64
)

// cost is what the realizations of a cell take.
type cost struct {
	bound  float64 // on the events of one realization
	event  float64 // the cost of one on a vector kernel with all lanes in use
	weight float64 // the cost of one as the cell is run
	each   float64 // realization
	setUp  float64
	lanes  int // realizations that run side by side
}

func costOf(c spec.Cell) cost {
	if c.Spec.Method == spec.Exact {
		return exactCost(c)
	}
	p, bins := Process(c), Settings(c.Spec).Bins
	k := cost{lanes: measure.Together(bins, c.Spec.Options), setUp: float64(agentCost*p.Size) + attractorsCost(c.Spec)}
	if p.Typed() {
		k.bound = typedMargin * (meanFieldEvents(context.Background(), p.Network, c.Spec.TMax) + float64(p.Size))
		k.event = ssa.TypedEventCost(p.Network)
	} else {
		k.bound = p.EventBound(c.Spec.TMax)
		k.event = float64(c.Spec.Options+2) / 4
	}
	k.weight = k.event * float64(ssa.Lanes) / float64(k.lanes)
	if p.NeedsFloat64() {
		k.weight *= float64Cost
	}
	k.each = k.realization(k.bound, bins)
	return k
}

// meanFieldEvents counts the events along the mean-field path. Where that takes many steps, as when it oscillates, or
// meets a bad rate, the pace so far stands for the rest.
func meanFieldEvents(ctx context.Context, network *model.Network, duration float64) float64 {
	path := meanfield.NewPath(network, 1e-2)
	path.MaxSteps = 300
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

// RangeCost is a range's share of the sweep's Cost.
func RangeCost(s *spec.Spec, r Range) float64 { return costOf(s.Cell(r.Cell)).of(r) }

// Cost is the cost of the whole sweep. Its error is Faults if the sweep is past a limit.
func Cost(s *spec.Spec) (float64, error) {
	if s.Method == spec.Exact {
		if err := checkExact(s); err != nil {
			return 0, err
		}
	}
	count := s.Cells()
	if s.Typed() || s.Method == spec.Exact {
		count = min(count, costedCells)
	}
	total := 0.0
	for i := range count {
		index := sampledCell(i, count, s.Cells())
		k := costOf(s.Cell(index))
		if events := k.bound * k.event; !(events <= maxRealizationCost) {
			return 0, spec.Refuse("/t_max", "one realization of cell %d may cost %.3g events, and the limit is %.0g; "+
				"lower t_max, swarm_size or the rates", index, above(events, maxRealizationCost), maxRealizationCost)
		}
		total += k.of(Range{Count: s.Realizations}) * float64(s.Cells()) / float64(count)
		if total > maxSweepCost {
			return 0, spec.Refuse("/realizations", "the sweep may cost about %.3g events, and the limit is %.0g; "+
				"ask for fewer realizations or cells", above(total*float64(count)/float64(i+1), maxSweepCost), maxSweepCost)
		}
	}
	return total, nil
}

// above keeps a cost that is past a limit from being rounded down to it in print.
func above(cost, limit float64) float64 { return max(cost, 1.01*limit) }

// sampledCell is the i-th of count cells that stand for all. The last cell comes first: axes usually rise, so it is
// the likeliest to be too dear.
func sampledCell(i, count, cells int) int {
	if count == cells || i == 0 {
		return cells - 1 - i
	}
	// The golden ratio spreads a sample evenly, and falls in step with no axis.
	_, share := math.Modf(float64(i) * math.Phi)
	return int(share * float64(cells))
}

// Estimate predicts the number of events, and the time that they take on one core, from the mean-field paths of a
// sample of the cells. Realizations that stop early take less.
func Estimate(ctx context.Context, s *spec.Spec, kernel ssa.Kernel) (events, coreSeconds float64) {
	count := min(s.Cells(), costedCells/2)
	for i := range count {
		cell := s.Cell(sampledCell(i, count, s.Cells()))
		k := costOf(cell)
		if s.Method == spec.Exact {
			coreSeconds += k.of(Range{Count: 1}) / 1e9
			continue
		}
		each := min(k.bound, meanFieldEvents(ctx, cell.Network(), s.TMax))
		events += each * float64(s.Realizations)
		simulating := k.realization(each, Settings(s).Bins) * k.paid(s.Realizations) * kernel.EventNanoseconds()
		coreSeconds += (simulating + k.setUp) / 1e9
	}
	scale := float64(s.Cells()) / float64(count)
	return math.Round(events * scale), coreSeconds * scale
}
