package schedule

import (
	"context"
	"math"
	"sync"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Costs gives the costs of one sweep's cells, and remembers the latest. Several goroutines may share it. Each method
// returns the context's error soon after the context ends.
type Costs struct {
	sweep *design.Sweep
	// group is how many consecutive cells are given the cost of the last of them. It is 1 unless the model is so large
	// that costing every cell would hold the sweep up.
	group  int
	isSlow bool // to cost, so that a sample of the cells stands for all

	mutex sync.Mutex
	known map[int]method.Cost // by cell
}

const (
	maxSweepCost = 1e15
	// costedCells is how many cells stand for a sweep whose cells are slow to cost.
	costedCells = 64
	// costingWork is the operations, a second or two of them, that costing those cells may take.
	costingWork     = 2e9
	rememberedCosts = 4096
)

// NewCosts computes no cost yet.
func NewCosts(s *design.Sweep) *Costs {
	c := &Costs{sweep: s, group: 1, known: map[int]method.Cost{}}
	first := s.Cell(0)
	work := compute.MethodOf(first).CostingWork(first)
	if c.isSlow = work > 0; costingWork/work < costedCells {
		c.group = int(math.Ceil(float64(s.Cells()) / max(1, math.Floor(costingWork/work))))
	}
	return c
}

// standIn is the cell whose cost a cell is given.
func (c *Costs) standIn(cell int) int { return min((cell/c.group+1)*c.group, c.sweep.Cells()) - 1 }

func (c *Costs) ofCell(ctx context.Context, cell int) (method.Cost, error) {
	cell = c.standIn(cell)
	c.mutex.Lock()
	cost, known := c.known[cell]
	c.mutex.Unlock()
	if known {
		return cost, ctx.Err()
	}
	cost, err := compute.CostOf(ctx, c.sweep.Cell(cell))
	if err != nil {
		return cost, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.known) >= rememberedCosts {
		clear(c.known)
	}
	c.known[cell] = cost
	return cost, nil
}

// Of is the ranges' share of the Total.
func (c *Costs) Of(ctx context.Context, ranges ...method.Range) (sum float64, err error) {
	for _, r := range ranges {
		cost, err := c.ofCell(ctx, r.Cell)
		if err != nil {
			return 0, err
		}
		sum += cost.Of(r)
	}
	return sum, nil
}

// Total is the cost of the whole sweep. Its error is spec.Faults if the sweep is past a limit.
func (c *Costs) Total(ctx context.Context) (float64, error) {
	s := c.sweep
	if err := compute.MethodOf(s.Cell(0)).Admit(ctx, s, s.All()); err != nil {
		return 0, err
	}
	count := s.Cells()
	if c.isSlow {
		count = min(count, costedCells)
	}
	total := 0.0
	for i := range count {
		index := c.standIn(s.Sample(i, count))
		cost, err := c.ofCell(ctx, index)
		if err != nil {
			return 0, err
		}
		if cost.Refusal != nil {
			return 0, cost.Refusal
		}
		total += cost.Of(method.Range{Count: s.Realizations}) * float64(s.Cells()) / float64(count)
		if total > maxSweepCost {
			return 0, spec.Refuse("/realizations", "the sweep may cost about %.3g events, and the limit is %.0g; "+
				"ask for fewer realizations or cells", method.Above(total*float64(count)/float64(i+1), maxSweepCost), maxSweepCost)
		}
	}
	return total, nil
}

// Estimate predicts the number of events, and the time that they take on one core, from the mean-field paths of a
// sample of the cells. Realizations that stop early take less.
func (c *Costs) Estimate(ctx context.Context, kernel mixed.Kernel) (events, coreSeconds float64, err error) {
	s := c.sweep
	count := min(s.Cells(), costedCells/2)
	for i := range count {
		index := s.Sample(i, count)
		cost, err := c.ofCell(ctx, index)
		if err != nil {
			return 0, 0, err
		}
		cell := s.Cell(c.standIn(index))
		ofCell, nanoseconds := compute.MethodOf(cell).Estimate(ctx, cell, cost, kernel)
		events, coreSeconds = events+ofCell, coreSeconds+nanoseconds/1e9
	}
	scale := float64(s.Cells()) / float64(count)
	return math.Round(events * scale), coreSeconds * scale, ctx.Err()
}
