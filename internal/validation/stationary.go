package validation

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"waggle/internal/master"
	"waggle/internal/model"
)

// cohort is some realizations with one start.
type cohort struct {
	start []int // by option
	count int
}

// stationaryStarts draws the starts of a built-in model from its exact stationary distribution, which a correct
// simulator keeps. A swarm with a sharp response would not get there from an empty start in any feasible time.
func stationaryStarts(ctx context.Context, n *model.Network, realizations int) ([]cohort, error) {
	chances, err := master.Stationary(ctx, n)
	if err != nil {
		return nil, err
	}
	cohorts, weights := make([]cohort, len(chances)), make([]float64, len(chances))
	for i, chance := range chances {
		cohorts[i].start, weights[i] = chance.Counts[1:], chance.Probability
	}
	draw := distuv.NewCategorical(weights, rand.NewPCG(1, 1))
	for range realizations {
		cohorts[int(draw.Rand())].count++
	}
	return cohorts, nil
}
