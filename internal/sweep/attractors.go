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

// attractorsCost is about what attractorsOf takes, in nanoseconds.
func attractorsCost(s *spec.Spec) float64 { return searchCost(min(s.Options, coveredOptions)) }

// searchCost is about what a thorough search for fixed points takes, in nanoseconds.
func searchCost(options int) float64 {
	return [...]float64{6e4, 5e5, 4e6, 2.5e7, 2.5e8}[min(options, coveredOptions+1)-2]
}
