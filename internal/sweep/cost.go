package sweep

import (
	"context"
	"math"

	"waggle/internal/meanfield"
	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/ssa"
)

// A cost counts events of a two-option cell on a vector kernel. It rests on an
// upper bound, which is 2.5 to 5 times the real number for the paper's cells.
const (
	// maxRealizationCost keeps the smallest batch, a full set of lanes, inside a
	// job's timeout on the portable kernel.
	maxRealizationCost = 1e9
	maxSweepCost       = 1e15

	binCost     = 4  // the measures and the idle lanes of one bin
	agentCost   = 5  // tabulating σ for one count
	float64Cost = 24 // an event on the scalar float64 path
)

// cost is what the realizations of a cell take.
type cost struct {
	bound  float64 // on the events of one realization
	weight float64 // of an event
	each   float64 // realization
	setUp  float64
	lanes  int // realizations that run side by side
}

func costOf(c spec.Cell) cost {
	if c.Spec.Method == spec.Exact {
		return exactCost(c)
	}
	p, bins := Process(c), Settings(c.Spec).Bins
	k := cost{bound: p.EventBound(c.Spec.TMax), weight: optionsWeight(c.Spec), lanes: measure.Together(bins, c.Spec.Options)}
	if p.NeedsFloat64() {
		k.weight, k.lanes = k.weight*float64Cost, 1
	} else {
		k.weight *= float64(ssa.Lanes) / float64(k.lanes)
	}
	k.each = k.realization(k.bound, bins)
	k.setUp = float64(agentCost*p.Size) + searchCost(min(c.Spec.Options, coveredOptions))
	return k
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

func optionsWeight(s *spec.Spec) float64 { return float64(s.Options+2) / 4 }

// searchCost is about what a thorough search for fixed points takes, in nanoseconds.
func searchCost(options int) float64 {
	return [...]float64{6e4, 5e5, 4e6, 2.5e7, 2.5e8}[min(options, coveredOptions+1)-2]
}

// Cost is the cost of the whole sweep. Its error is Faults if the sweep is past a limit.
func Cost(s *spec.Spec) (float64, error) {
	if s.Method == spec.Exact {
		if err := checkExact(s); err != nil {
			return 0, err
		}
	}
	total, cells := 0.0, s.Cells()
	// Axes usually rise, so going backwards meets a cell that is too dear sooner.
	for index := cells - 1; index >= 0; index-- {
		k := costOf(s.Cell(index))
		if events := k.bound * optionsWeight(s); events > maxRealizationCost {
			return 0, spec.Refuse("/t_max", "one realization of cell %d may cost %.2g events, and the limit is %.0g; lower t_max, swarm_size or the rates", index, events, maxRealizationCost)
		}
		if total += k.of(Range{Count: s.Realizations}); total > maxSweepCost {
			return 0, spec.Refuse("/realizations", "the sweep may cost about %.2g events, and the limit is %.0g; ask for fewer realizations or cells",
				total*float64(cells)/float64(cells-index), maxSweepCost)
		}
	}
	return total, nil
}

// Estimate predicts the number of events, and the time that they take on one
// core, from the mean-field paths of a sample of the cells.
func Estimate(ctx context.Context, s *spec.Spec, kernel ssa.Kernel) (events, coreSeconds float64) {
	cells := s.Cells()
	samples := min(cells, 32)
	for i := range samples {
		index := i
		if samples < cells {
			// The golden ratio spreads a sample evenly, and falls in step with no axis.
			_, share := math.Modf(float64(i+1) * math.Phi)
			index = int(share * float64(cells))
		}
		cell := s.Cell(index)
		if s.Method == spec.Exact {
			coreSeconds += exactSeconds(cell)
			continue
		}
		k := costOf(cell)
		each := k.bound
		if path := meanfield.NewPath(cell.Network(), 1e-2); path.Advance(ctx, s.TMax) == nil {
			each = path.Events()
		}
		events += each * float64(s.Realizations)
		coreSeconds += (k.realization(each, Settings(s).Bins)*k.paid(s.Realizations)*kernel.EventNanoseconds() + k.setUp) / 1e9
	}
	scale := float64(cells) / float64(samples)
	return math.Round(events * scale), coreSeconds * scale
}
