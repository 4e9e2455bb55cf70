package sweep

import (
	"iter"

	"waggle/internal/measure"
	"waggle/internal/spec"
)

// Result is the measures of a cell.
type Result struct {
	Cell spec.Cell
	measure.Summary
}

// Results yields results in the order of the cells, and stops after an error.
type Results = iter.Seq2[Result, error]

// Summarize gives the results of a point from its totals, one for each response.
func Summarize(s *spec.Spec, point int, totals []Total, rule measure.Rule) []Result {
	results, summaries := make([]Result, len(totals)), make([]measure.Summary, len(totals))
	for i := range totals {
		results[i].Cell = s.Cell(point*len(totals) + i)
		attractors := totals[i].attractors
		if totals[i].Tally.Count() == 0 {
			attractors = new(measure.Attractors)
		} else if attractors == nil { // a later piece finished before the first
			attractors = attractorsOf(results[i].Cell)
		}
		summaries[i] = totals[i].Tally.Summarize(Settings(s), s.Options, rule, *attractors)
	}
	measure.Compare(summaries, chiPrecision(s))
	for i := range results {
		results[i].Summary = summaries[i]
	}
	return results
}

// chiPrecision is the relative error asked of χ, or 0 if none is.
func chiPrecision(s *spec.Spec) float64 {
	for _, precision := range s.Precision {
		if precision.Measure == "chi" {
			return precision.Error
		}
	}
	return 0
}
