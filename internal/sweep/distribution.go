package sweep

import (
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// Distribution is the stationary distribution of each population of a cell.
type Distribution struct {
	Cell spec.Cell
	*measure.Histogram
}

// NewDistribution returns an empty distribution, to which pieces' histograms are added.
func NewDistribution(c spec.Cell) Distribution {
	return Distribution{c, measure.NewHistogram(c.Size(), c.Spec.Options)}
}
