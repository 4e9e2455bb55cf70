package analysis

import (
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
)

// Distribution says how probable each size of each population of a cell is.
type Distribution struct {
	Cell design.Cell
	method.Distribution
}

// SumDistribution gives the distribution of a cell's finished pieces.
func SumDistribution(c design.Cell, pieces method.Pieces) (Distribution, error) {
	d, err := compute.MethodOf(c).Distribution(c, pieces)
	return Distribution{Cell: c, Distribution: d}, err
}
