package schedule

import (
	"math"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
)

// maxGrowth limits a round, because an error from few realizations is itself rough.
const maxGrowth = 16

// nextRound decides, from the results of a point's finished round, how it goes on under a precision. The round is
// empty if the point stops. An error falls as the root of the realizations, so one that is w times too large needs w²
// times as many.
func nextRound(results []compute.Result) Round {
	first, worst := results[0], 0.0
	for _, result := range results {
		worst = max(worst, result.WorstError())
	}
	if len(first.Cell.Precision) == 0 { // its variant has none of the measures asked for
		worst = math.Inf(1)
	}
	done := first.Realizations
	if worst <= 1 || done >= first.Cell.Realizations {
		return Round{}
	}
	goal := min(first.Cell.Realizations, nextBoundary(int(float64(done)*min(maxGrowth, worst*worst))))
	cell := first.Cell.Index
	return Round{Cell: cell, EndCell: cell + len(results), First: done, Next: done, Stop: goal, Goal: goal}
}

// precisionRule is the rule whose ψ and χ a precision is about.
func precisionRule(c design.Cell) measure.Rule {
	if c.Traits.HasPlateau {
		return measure.Fluctuation
	}
	return measure.Quorum
}
