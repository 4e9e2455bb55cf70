package sweep

import (
	"errors"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// Distribution says how probable each size of each population of a cell is.
//
// That of a simulation is the plateau's: it counts the ends of the plateau's bins, and is not
// stationary while realizations keep the choice that they made first. That of an exact cell is.
type Distribution struct {
	Cell          design.Cell
	Stationary    bool
	Fractions     []float64   // the middle of each class; none before a piece has finished
	Probabilities [][]float64 // by population, then by class
}

// SumDistribution gives the distribution of a cell's finished pieces.
func SumDistribution(c design.Cell, pieces Pieces) (Distribution, error) {
	d := Distribution{Cell: c, Stationary: c.Method == spec.Exact}
	if c.Until == spec.UntilQuorum && !d.Stationary {
		return d, spec.Refuse("", `with "until": "quorum" realizations stop before the plateau, so it has no distribution; `+
			`the realizations have the decisions and their times`)
	}
	var total Total
	histogram := measure.NewHistogram(c.Size(), c.Options)
	for p, err := range pieces {
		if err != nil {
			return d, err
		}
		if d.Stationary {
			d.Fractions, d.Probabilities, err = exactDistribution(c, p)
			return d, err
		}
		if err := errors.Join(histogram.AddEncoded(p.Histogram), total.Add(p)); err != nil {
			return d, err
		}
	}
	if failure := total.tally.Failure(); failure != nil {
		return d, spec.Refuse("", "the cell has no distribution, because %s", failure.Detail)
	}
	for population := range c.Populations() {
		fractions, probabilities := histogram.Distribution(population)
		d.Fractions, d.Probabilities = fractions, append(d.Probabilities, probabilities)
	}
	return d, nil
}
