package analysis

import (
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
)

// Distribution says how probable each size of each population of a cell is.
type Distribution struct {
	Cell   design.Cell
	States []string // take the place of the populations in a model with no options; else nil
	method.Distribution
}

// SumDistribution gives the distribution of a cell's finished pieces.
func SumDistribution(c design.Cell, pieces method.Pieces) (Distribution, error) {
	d, err := compute.MethodOf(c).Distribution(c, pieces)
	found := Distribution{Cell: c, Distribution: d}
	if !c.HasOptions() {
		found.States = c.Template.States
	}
	return found, err
}
