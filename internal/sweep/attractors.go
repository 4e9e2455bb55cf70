package sweep

import (
	"waggle/internal/meanfield"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// coveredOptions is the most options of a built-in model whose fixed points a thorough search is known to cover.
const coveredOptions = 5

// attractorsOf finds the stable points that f_best is chosen from.
func attractorsOf(c spec.Cell) *measure.Attractors {
	network := c.Network()
	if network.DependsOnTime() {
		return &measure.Attractors{Fractions: []float64{}}
	}
	effort := meanfield.Thorough
	if c.Spec.Options > coveredOptions || c.Spec.Typed() {
		effort = meanfield.Quick
	}
	set := meanfield.FixedPoints(network, effort)
	return &measure.Attractors{Fractions: set.LeadingFractions(c.Best()), Incomplete: set.Gap != ""}
}

// attractorsCost is about what attractorsOf takes, in nanoseconds.
func attractorsCost(s *spec.Spec) float64 {
	if s.Typed() {
		return float64(meanfield.Quick) / 10
	}
	return [...]float64{6e4, 5e5, 4e6, 2.5e7}[min(s.Options, coveredOptions)-2]
}
