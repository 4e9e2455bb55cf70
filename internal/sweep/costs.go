package sweep

import (
	"context"
	"math"
	"sync"

	"waggle/internal/design"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Costs gives the costs of one sweep's cells, and remembers the latest. Several goroutines may share it. Each method
// returns the context's error soon after the context ends.
type Costs struct {
	spec *design.Sweep
	// group is how many consecutive cells are given the cost of the last of them. It is 1 unless the model is so large
	// that costing every cell would hold the sweep up.
	group int

	mutex sync.Mutex
	known map[int]cost // by cell
}

const rememberedCosts = 4096

// NewCosts computes no cost yet.
func NewCosts(s *design.Sweep) *Costs {
	c := &Costs{spec: s, group: 1, known: map[int]cost{}}
	if s.Typed() {
		if affordable := costingWork / (mostCostSteps * stepWork(s.Cell(0).Network())); affordable < costedCells {
			c.group = int(math.Ceil(float64(s.Cells()) / max(1, math.Floor(affordable))))
		}
	}
	return c
}

// standIn is the cell whose cost a cell is given.
func (c *Costs) standIn(cell int) int { return min((cell/c.group+1)*c.group, c.spec.Cells()) - 1 }

func (c *Costs) ofCell(ctx context.Context, cell int) (cost, error) {
	cell = c.standIn(cell)
	c.mutex.Lock()
	k, known := c.known[cell]
	c.mutex.Unlock()
	if known {
		return k, ctx.Err()
	}
	k, err := costOf(ctx, c.spec.Cell(cell))
	if err != nil {
		return k, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.known) >= rememberedCosts {
		clear(c.known)
	}
	c.known[cell] = k
	return k, nil
}

// Of is the ranges' share of the Total.
func (c *Costs) Of(ctx context.Context, ranges ...Range) (sum float64, err error) {
	for _, r := range ranges {
		k, err := c.ofCell(ctx, r.Cell)
		if err != nil {
			return 0, err
		}
		sum += k.of(r)
	}
	return sum, nil
}

// Cost is the Total of a sweep, for a caller that has no context.
func Cost(s *design.Sweep) (float64, error) { return NewCosts(s).Total(context.Background()) }

// Total is the cost of the whole sweep. Its error is Faults if the sweep is past a limit.
func (c *Costs) Total(ctx context.Context) (float64, error) {
	s := c.spec
	if s.Method == spec.Exact {
		if err := checkExact(ctx, s); err != nil {
			return 0, err
		}
	}
	count := s.Cells()
	if s.Typed() || s.Method == spec.Exact {
		count = min(count, costedCells)
	}
	total := 0.0
	for i := range count {
		index := c.standIn(sampledCell(i, count, s.Cells()))
		k, err := c.ofCell(ctx, index)
		if err != nil {
			return 0, err
		}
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

// above keeps a value that is past a limit from being rounded down to it, when it is printed with three digits.
func above(value, limit float64) float64 { return max(value, 1.01*limit) }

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
func (c *Costs) Estimate(ctx context.Context, kernel mixed.Kernel) (events, coreSeconds float64, err error) {
	s := c.spec
	count := min(s.Cells(), costedCells/2)
	for i := range count {
		index := sampledCell(i, count, s.Cells())
		k, err := c.ofCell(ctx, index)
		if err != nil {
			return 0, 0, err
		}
		if s.Method == spec.Exact {
			coreSeconds += k.of(Range{Count: 1}) / 1e9
			continue
		}
		each := k.events
		if each == 0 { // the cost of a built-in model needs no path
			each = min(k.bound, meanFieldEvents(ctx, s.Cell(c.standIn(index)).Network(), s.TMax))
		}
		events += each * float64(s.Realizations)
		simulating := k.realization(each, s.Cell(index).Settings().Bins) * k.paid(s.Realizations) * kernel.EventNanoseconds()
		coreSeconds += (simulating + k.setUp) / 1e9
	}
	scale := float64(s.Cells()) / float64(count)
	return math.Round(events * scale), coreSeconds * scale, ctx.Err()
}
