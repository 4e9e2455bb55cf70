package sweep

import (
	"waggle/internal/meanfield"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// coveredOptions is the most options whose fixed points a thorough search is known to cover.
const coveredOptions = 5

// attractorsOf finds the stable points that f_best is chosen from.
func attractorsOf(c spec.Cell) *measure.Attractors {
	if c.Spec.Typed() {
		return &measure.Attractors{Fractions: []float64{}, Incomplete: true}
	}
	effort := meanfield.Thorough
	if c.Spec.Options > coveredOptions {
		effort = meanfield.Quick
	}
	set := meanfield.FixedPoints(c.System(), effort)
	return &measure.Attractors{Fractions: set.LeadingFractions(c.Best()), Incomplete: set.Gap != ""}
}
