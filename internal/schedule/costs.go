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
	plans []costingPlan // by variant

	mutex sync.Mutex
	known map[costKey]method.Cost
}

// costKey is a cell with the length that pilots chose. Without one, it has its own or else the guessed one.
type costKey struct {
	cell   int
	length spec.Length
}

// costingPlan is how the cells of one variant are costed.
type costingPlan struct {
	design.Span
	// group is how many consecutive cells are given the cost of the last of them. It is 1 unless the model is so large
	// that costing every cell would hold the sweep up.
	group  int
	isAuto bool
	isSlow bool // to cost, so that a sample of the cells stands for all
}

const (
	maxSweepCost = 1e15
	// costedCells is how many cells stand for a sweep whose cells are slow to cost.
	costedCells = 64
	// costingWork is the operations, a second or two of them, that costing those cells may take.
	costingWork     = 2e9
	rememberedCosts = 4096
	// foreseenCells stand for a variant whose lengths are still to be chosen. The pilots of all of them may cost
	// foreseeingCost, which is about a second.
	foreseenCells, foreseeingCost = 8, 2e9
)

// NewCosts computes no cost yet.
func NewCosts(s *design.Sweep) *Costs {
	c := &Costs{sweep: s, known: map[costKey]method.Cost{}}
	for _, v := range s.Variants {
		work := 0.0
		for _, index := range []int{v.First, v.End - 1} { // which may differ in their options
			cell := s.Cell(index)
			work = max(work, compute.MethodOf(cell).CostingWork(cell))
		}
		if v.HasAuto() { // a guess follows the mean field for longer
			work = max(4*work, 1e5)
		}
		plan := costingPlan{Span: v.Span, group: 1, isAuto: v.HasAuto(), isSlow: work > 0}
		if affordable := costingWork / work / float64(len(s.Variants)); affordable < costedCells {
			plan.group = int(math.Ceil(float64(v.Cells()) / max(1, math.Floor(affordable))))
		}
		c.plans = append(c.plans, plan)
	}
	return c
}

// standIn is the cell whose cost a cell is given.
func (c *Costs) standIn(cell int) int {
	p := c.plans[c.sweep.VariantOf(cell)]
	return min(p.First+((cell-p.First)/p.group+1)*p.group, p.End) - 1
}

func (c *Costs) ofCell(ctx context.Context, cell int) (method.Cost, error) {
	key := costKey{cell: c.standIn(cell)}
	if c.plans[c.sweep.VariantOf(cell)].isAuto {
		if own := c.sweep.Cell(cell); !own.AwaitsLength {
			key.length = own.Length
		}
	}
	return c.remembered(ctx, key)
}

// guessed is the cost that a cell has before its pilots.
func (c *Costs) guessed(ctx context.Context, cell int) (method.Cost, error) {
	return c.remembered(ctx, costKey{cell: c.standIn(cell)})
}

func (c *Costs) remembered(ctx context.Context, key costKey) (method.Cost, error) {
	c.mutex.Lock()
	cost, known := c.known[key]
	c.mutex.Unlock()
	if known {
		return cost, ctx.Err()
	}
	cell := c.sweep.Cell(key.cell)
	if key.length.TMax > 0 {
		cell = cell.WithLength(key.length)
	} else if cell.HasAuto() {
		cell = cell.WithLength(compute.Guess(ctx, cell))
	}
	cost, err := compute.CostOf(ctx, cell)
	if err != nil {
		return cost, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.known) >= rememberedCosts {
		clear(c.known)
	}
	c.known[key] = cost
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
func (c *Costs) Total(ctx context.Context) (total float64, err error) {
	for _, plan := range c.plans {
		if total, err = c.addVariant(ctx, total, plan); err != nil {
			return 0, err
		}
	}
	return total, nil
}

// addVariant adds the cost of one variant to that of those before it.
func (c *Costs) addVariant(ctx context.Context, before float64, plan costingPlan) (float64, error) {
	s := c.sweep
	if err := compute.MethodOf(s.Cell(plan.First)).Admit(ctx, s, plan.Span); err != nil {
		return 0, s.Locate(plan.First, err)
	}
	count := plan.Cells()
	if plan.isSlow {
		count = min(count, costedCells)
	}
	sum := 0.0
	for i := range count {
		index := c.standIn(plan.Sample(i, count))
		cost, err := c.ofCell(ctx, index)
		if err != nil {
			return 0, err
		}
		if cost.Refusal != nil {
			return 0, s.Locate(index, cost.Refusal)
		}
		ofCell := cost.Of(method.Range{Count: s.RealizationsOf(index)})
		if plan.isAuto {
			ofCell += pilotRealizations * cost.Each
		}
		sum += ofCell * float64(plan.Cells()) / float64(count)
		if before+sum > maxSweepCost {
			return 0, spec.Refuse("/realizations", "the sweep may cost about %.3g events, and the limit is %.0g; ask for "+
				"fewer realizations or cells", method.Above(before+sum*float64(count)/float64(i+1), maxSweepCost), maxSweepCost)
		}
	}
	return before + sum, nil
}

// Estimate predicts the number of events, and the time that they take on one core, from the mean-field paths of a
// sample of the cells. Realizations that stop early take less.
func (c *Costs) Estimate(ctx context.Context, kernel mixed.Kernel) (events, coreSeconds float64, err error) {
	for _, plan := range c.plans {
		count := min(plan.Cells(), max(4, costedCells/2/len(c.plans)))
		if plan.isAuto {
			count = min(count, foreseenCells)
		}
		var sampled, nanoseconds float64
		for i := range count {
			cell, cost, err := c.foreseen(ctx, c.standIn(plan.Sample(i, count)), kernel, count*len(c.plans))
			if err != nil {
				return 0, 0, err
			}
			ofCell, time := compute.MethodOf(cell).Estimate(ctx, cell, cost, kernel)
			sampled, nanoseconds = sampled+ofCell, nanoseconds+time
		}
		scale := float64(plan.Cells()) / float64(count)
		events, coreSeconds = events+sampled*scale, coreSeconds+nanoseconds/1e9*scale
	}
	return math.Round(events), coreSeconds, ctx.Err()
}

// foreseen gives a cell as it is likely to be run, with its cost. It is one of so many that are sampled. Its pilots count
// among its realizations.
func (c *Costs) foreseen(
	ctx context.Context, index int, kernel mixed.Kernel, sample int,
) (design.Cell, method.Cost, error) {
	cell, key := c.sweep.Cell(index), costKey{cell: index}
	if cell.HasAuto() {
		var err error
		if key.length, err = compute.Foresee(ctx, c.sweep, index, kernel, foreseeingCost/float64(sample)); err != nil {
			return cell, method.Cost{}, err
		}
		cell = cell.WithLength(key.length)
		cell.Realizations += pilotRealizations
	}
	cost, err := c.remembered(ctx, key)
	return cell, cost, err
}
