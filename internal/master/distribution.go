package master

import (
	"context"
	"math"
	"slices"

	"waggle/internal/model"
)

// Chance is a state of the whole swarm, with its probability.
type Chance struct {
	Counts      []int // by the model's state
	Probability float64
}

// Distribution lists the states that a swarm may be in at a time t > 0, which may be infinite. It holds all of them
// at once, so it is for checking the simulator on small swarms. Its errors are those of Solve.
func Distribution(ctx context.Context, n *model.Network, t float64) ([]Chance, error) {
	s, err := newSolver(ctx, Problem{Network: n})
	if err != nil {
		return nil, err
	}
	var probabilities []wide
	if math.IsInf(t, 1) {
		probabilities, err = s.limit(ctx)
	} else {
		probabilities, err = s.space.distributionAt(ctx, t)
	}
	var chances []Chance
	s.eachState(probabilities, func(p wide, counts []int) {
		chances = append(chances, Chance{Counts: slices.Clone(counts), Probability: p.float()})
	})
	return chances, err
}
