package compute

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
)

// Tallies hold nothing of how two cells vary together. But a realization is a function of its seed and index, so the
// first ones can be simulated again, in small groups. Leaving out each group in turn from both cells, the jackknife,
// shows how the two measures move together. That works for any measure, and the errors themselves still come from all
// the realizations.

const (
	jackknifeGroups = 64
	fewestReplayed  = 32
	mostReplayed    = 1024
	// replayCost is what the replays for a whole table may cost: some seconds of one core. Each row has an equal share,
	// so that its error does not depend on which other rows are read.
	replayCost = 1e10
)

// correlation estimates that of the measure between two sides that have some realizations in common. It is NaN if too
// few can be afforded.
func (q *Ratio) correlation(ctx context.Context, sides [2][]design.Cell, rule measure.Rule, common int) (float64, error) {
	count, err := q.affordable(ctx, sides, common)
	if err != nil || count < fewestReplayed {
		return math.NaN(), err
	}
	groups := min(count, jackknifeGroups)
	count -= count % groups
	var values [2][]float64
	for i, side := range sides {
		if values[i], err = q.jackknife(ctx, side, rule, groups, count/groups); err != nil {
			return 0, err
		}
	}
	correlation := stat.Correlation(values[0], values[1], nil)
	if correlation > 1-1e-12 { // the measure is the same in both, and the rest is rounding
		correlation = 1
	}
	if !q.column.CountsEvents() || math.IsNaN(correlation) {
		return max(-1, min(1, correlation)), nil
	}
	// The replayed realizations may lack the rare one in which the cells differ, so half of one is added. It adds
	// 1/(2·count²) to the variance of the difference, which is 2·(1 − ρ)·σ₁·σ₂, with σ² = (groups − 1)·variance.
	spread := float64(groups-1) * stat.PopStdDev(values[0], nil) * stat.PopStdDev(values[1], nil)
	return max(-1, min(1, correlation)-0.25/float64(count*count)/spread), nil
}

// affordable is how many realizations of each cell may be simulated again.
func (q *Ratio) affordable(ctx context.Context, sides [2][]design.Cell, common int) (int, error) {
	rows := q.sweep.Cells() - q.sweep.Variants[0].Cells()
	if rows == 0 {
		rows = q.sweep.Cells()
	}
	budget, each := replayCost/float64(rows), 0.0
	for _, side := range sides {
		for _, cell := range side {
			cost, err := CostOf(ctx, cell)
			if err != nil {
				return 0, err
			}
			budget, each = budget-cost.SetUp, each+cost.Each
		}
	}
	return int(max(0, min(float64(common), mostReplayed, budget/each))), nil
}

// jackknife gives the measure of a side's last cell with each of some groups of realizations left out.
func (q *Ratio) jackknife(ctx context.Context, side []design.Cell, rule measure.Rule, groups, size int) ([]float64, error) {
	summaries := make([][]measure.Summary, groups)
	for _, cell := range side {
		ranges := make([]method.Range, groups)
		for i := range ranges {
			ranges[i] = method.Range{Cell: cell.Index, First: i * size, Count: size}
		}
		computer, events := Computer{Kernel: mixed.Kernels()[0]}, uint64(0)
		pieces, err := computer.computeCell(ctx, cell, Key(cell), ranges, nil, &events)
		if err != nil {
			return nil, err
		}
		tallies := make([]*measure.Tally, len(pieces))
		for i, p := range pieces {
			if tallies[i], err = measure.DecodeTally(p.Tally); err != nil {
				return nil, err
			}
		}
		reading := ReadingOf(cell, rule)
		reading.Attractors, reading.Network = *pieces[0].Attractors, nil
		for left := range groups {
			var rest measure.Tally
			for i, tally := range tallies {
				if i == left {
					continue
				}
				if err := rest.Add(tally); err != nil {
					return nil, err
				}
			}
			summaries[left] = append(summaries[left], rest.Summarize(reading))
		}
	}
	values, last := make([]float64, groups), len(side)-1
	for left, point := range summaries {
		if last > 0 {
			measure.Compare(point, rule)
		}
		values[left] = q.column.Estimate(side[last].Traits, &point[last]).Value
	}
	return values, nil
}
