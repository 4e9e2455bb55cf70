package compute

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/model"
	"waggle/internal/spec"
)

const (
	// followedRungs takes the mean field through seven decades of time.
	followedRungs = 21
	// arrivalDistance is how near to its end, as a share of the swarm, the mean field counts as there.
	arrivalDistance = 0.02
	// shortestRun is in the times that an agent waits between events.
	shortestRun = 10
)

// Guess is the length that a cell's first pilots run for, and that it is costed with until they have. It follows from
// the mean field, so it scales with the rates.
func Guess(ctx context.Context, c design.Cell) spec.Length {
	duration := c.TMax
	if c.AutoTMax {
		network := c.Network()
		wait := agentWait(network)
		duration = max(shortestRun*wait, 2.5*meanFieldArrival(ctx, network, wait))
		if !c.Traits.HasPlateau { // a run that is too long then costs nothing
			duration *= 4
		}
		duration = rungAbove(duration + quorumAfter(c))
	}
	return withinLimits(c, spec.Length{TMax: duration, BinWidth: rungBelow(duration / trialBins)})
}

func quorumAfter(c design.Cell) float64 {
	if quorum := c.Quorum(); quorum != nil {
		return quorum.After
	}
	return 0
}

// agentWait is the mean time between an agent's events, at the start or with the agents spread evenly over the states,
// whichever is shorter. It is 1 if nothing happens at either.
func agentWait(network *model.Network) float64 {
	graph, states, size := network.Rates(), len(network.States), float64(network.Size)
	values, fastest := make([]float64, len(graph.Nodes)), 0.0
	for _, counts := range [][]float64{network.Unrounded, slices.Repeat([]float64{size / float64(states)}, states)} {
		graph.Evaluate(append(slices.Clip(counts), 0), values)
		total := 0.0
		for i := range network.Transitions {
			if rate := values[graph.Outputs[i]]; model.IsRate(rate) {
				total += rate
			}
		}
		fastest = max(fastest, total)
	}
	if fastest == 0 {
		return 1
	}
	return size / fastest
}

// meanFieldArrival is the first rung from which the mean field stays where it ends. It is 0 if the path cannot be
// followed to an end, as when it oscillates.
func meanFieldArrival(ctx context.Context, network *model.Network, wait float64) float64 {
	const mostSteps, work = 300, 1e8 // for each rung
	path, first, states := meanfield.NewPath(network, 1e-2), rungNumber(wait), float64(len(network.States))
	path.MaxSteps = int(max(10, min(mostSteps, work/(states*(states*states+float64(len(network.Rates().Nodes)))))))
	var seen [][]float64
	for n := first; n <= first+followedRungs && path.Advance(ctx, rung(n)-path.Time()) == nil; n++ {
		seen = append(seen, path.Parts())
	}
	arrival := len(seen) - 1
	for arrival > 0 && floats.Distance(seen[arrival-1], seen[len(seen)-1], math.Inf(1)) < arrivalDistance {
		arrival--
	}
	if arrival >= len(seen)-3 { // it has not stayed for a decade
		return 0
	}
	return rung(first + arrival)
}
