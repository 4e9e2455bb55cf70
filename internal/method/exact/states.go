package exact

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/master"
)

// solve is master.Solve, with a distribution for each state if there are no options.
func solve(ctx context.Context, c design.Cell) (*master.Solution, error) {
	solution, err := master.Solve(ctx, problemByPart(c))
	if err == nil && !c.HasOptions() && solution.Distribution != nil {
		solution.Distribution, solution.PLead = solution.Distribution[1:], nil // nobody is uncommitted
	}
	return solution, err
}

// problemByPart makes an option of each state of a model that has none, since the solver gives the distribution of those.
func problemByPart(c design.Cell) master.Problem {
	p := problemOf(c)
	if !c.HasOptions() {
		p.Network, p.Best = p.Network.WithStatesAsOptions(p.Network.Parts()...), make([]bool, c.Parts())
	}
	return p
}
