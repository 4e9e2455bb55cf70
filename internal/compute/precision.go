package compute

import (
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/spec"
)

func (r *Result) missesPrecision() bool {
	return slices.ContainsFunc(r.Cell.Precision, func(p spec.Precision) bool {
		e := r.estimate(p.Measure)
		return !math.IsNaN(e.Value) && !(relativeError(e) <= p.Error)
	})
}

// RealizationsForPrecision estimates how many realizations would give the cell the precision that its spec asks for.
func (r *Result) RealizationsForPrecision() float64 {
	worst := r.WorstError()
	return float64(r.Realizations) * worst * worst
}

// WorstError is the largest relative error, as a multiple of the one asked for. A value that is 0 or does not exist has
// no relative error, and so asks for nothing.
func (r *Result) WorstError() (worst float64) {
	for _, precision := range r.Cell.Precision {
		if e := r.estimate(precision.Measure); e.Value != 0 && relativeError(e)/precision.Error > worst {
			worst = relativeError(e) / precision.Error
		}
	}
	return worst
}

func relativeError(e measure.Estimate) float64 { return e.Error / math.Abs(e.Value) }

// estimate finds a measure that a precision can be asked of.
func (r *Result) estimate(name string) measure.Estimate {
	column, _ := r.Cell.Traits.Lookup(name) // the spec has checked the name
	return column.Estimate(r.Cell.Traits, &r.Summary)
}
