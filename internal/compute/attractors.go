package compute

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/measure"
)

// coveredOptions is the most options of a built-in model whose fixed points a thorough search is known to cover.
const coveredOptions = 5

// findAttractors finds the stable points that f_best is chosen from: those among the states that the swarm can reach.
// Its only error is the context's.
func findAttractors(ctx context.Context, c design.Cell) (*measure.Attractors, error) {
	network := c.Network()
	attractors := &measure.Attractors{Fractions: []float64{}}
	if network.DependsOnTime() || c.Space != nil || !c.HasOptions() {
		return attractors, nil
	}
	effort := meanfield.Thorough
	if c.Options > coveredOptions || c.Typed() {
		effort = meanfield.Quick
	}
	search := meanfield.ReachableFixedPoints
	if c.Rules().TakesAnyAttractor {
		search = meanfield.FixedPoints
	}
	set, err := search(ctx, network, effort)
	if err != nil {
		return nil, err
	}
	attractors.Incomplete = set.Gap != ""
	for _, p := range set.StableLedBy(c.Best()) {
		attractors.Fractions = append(attractors.Fractions, p.LeadingFraction())
		if !c.Rules().TakesAnyAttractor {
			attractors.Relaxation = append(attractors.Relaxation, p.RelaxationTime())
		}
	}
	return attractors, nil
}

// attractorsCost is about what findAttractors takes, in nanoseconds.
func attractorsCost(c design.Cell) float64 {
	if c.Space != nil || !c.HasOptions() {
		return 0
	}
	if c.Typed() {
		return float64(meanfield.Quick) / 10
	}
	return [...]float64{6e4, 5e5, 4e6, 2.5e7}[min(c.Options, coveredOptions)-2]
}
