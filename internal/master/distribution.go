package master

import (
	"cmp"
	"context"
	"slices"

	"waggle/internal/model"
)

// Chance is a state of the whole swarm, with its probability.
type Chance struct {
	Counts      []int // by the model's state
	Probability float64
}

// Stationary lists the states that a swarm may be in as t → ∞. It holds all of them at once, so it is for checking the
// simulator on small swarms. Its errors are those of Solve.
func Stationary(ctx context.Context, n *model.Network) ([]Chance, error) {
	s, err := newSolver(ctx, Problem{Network: n})
	if err != nil {
		return nil, err
	}
	probabilities, err := s.limit(ctx)
	var chances []Chance
	s.eachState(ctx, probabilities, func(p wide, counts []int) {
		chances = append(chances, Chance{Counts: slices.Clone(counts), Probability: p.float()})
	})
	return chances, cmp.Or(err, ctx.Err())
}
