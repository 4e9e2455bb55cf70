package compute

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

const (
	// exactPilotCost, a few seconds, is what the pilots of an exact cell may take. They run within a request.
	exactPilotCost = 2e9
	// mostExactBins are enough to draw a curve, and an exact cell measures nothing in bins.
	mostExactBins = 2000
)

// ExactLength is the length of an exact cell's time course. For "auto" it is what pilots with the seed 0 choose for a
// simulation of the cell. The long run itself would be a poor guide, as it may come ages after the swarm has settled.
func ExactLength(ctx context.Context, c design.Cell, kernel mixed.Kernel) (spec.Length, error) {
	if !c.AutoTMax && !c.AutoBinWidth {
		return c.Length, nil
	}
	c.Method, c.Traits.Simulated, c.Realizations = spec.Simulation, true, Pilots
	pilots := search{cell: c, kernel: kernel, allowance: exactPilotCost}
	length, err := pilots.find(ctx)
	length.BinWidth = max(length.BinWidth, rungAbove(length.TMax/mostExactBins))
	return withinLimits(c, length), err
}
