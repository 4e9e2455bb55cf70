// Package exact is the method that solves a cell's master equation.
//
// Such a cell has one range, of one realization. Its piece holds the measures in place of a tally, and the distribution
// in place of a histogram. So it is scheduled, stored and reused as any other.
package exact

import (
	"context"
	"errors"

	"waggle/internal/design"
	"waggle/internal/master"
	"waggle/internal/method"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// Method is a method.Method.
type Method struct{}

// result is the measures of an exact cell, or why it has none.
type result struct {
	master.Solution        // without its distribution
	tooLarge        bool   // it turned out to be past the solver's limits
	badRate         string // describes the first one that the swarm can reach
}

func problemOf(c design.Cell) master.Problem {
	// However small a rate is, the solver follows it, so a rounding error must not open a way that the model closes.
	network := c.Network().WithoutResidues()
	return master.Problem{
		Network: network, Best: c.Best(), Quorum: c.Quorum(), Observed: c.Observables(), Conditions: c.Conditions(),
	}
}

// Key has no seed and no run length.
func (Method) Key(c design.Cell) []byte {
	key := c.Network().AppendKey([]byte{'e', 'x', 'a', 'c', 't', format})
	for _, isBest := range c.Best() {
		key = append(key, method.Flag(isBest))
	}
	return method.FinishKey(method.AppendMeasures(key, c), c)
}

// Compute takes a cell that cannot be solved for a result too, so that the other cells go on.
func (Method) Compute(ctx context.Context, c design.Cell, w method.Work) ([]method.Piece, uint64, error) {
	var solved result
	solution, err := solve(ctx, c)
	badRate, isBadRate := errors.AsType[*model.BadRateError](err)
	switch {
	case isBadRate:
		solved.badRate = badRate.Error()
	case errors.Is(err, master.ErrTooLarge):
		solved.tooLarge = true
	case err != nil:
		return nil, 0, err
	default:
		solved.Solution = *solution
	}
	histogram := encodeDistribution(inClasses(solved.Distribution))
	return []method.Piece{{Range: w.Ranges[0], Key: w.Key, Tally: solved.encode(), Histogram: histogram}}, 0, nil
}

// maxClasses gives a swarm of up to 2000 agents one class for each count.
const maxClasses = 2001

// classWidth is how many counts a class holds. The last may hold fewer.
func classWidth(size int) int { return size/maxClasses + 1 }

// inClasses sums the probabilities of each population's counts by class.
func inClasses(byCount [][]float64) (byClass [][]float64) {
	for _, probabilities := range byCount {
		size := len(probabilities) - 1
		width := classWidth(size)
		classes := make([]float64, size/width+1)
		for count, p := range probabilities {
			classes[count/width] += p
		}
		byClass = append(byClass, classes)
	}
	return byClass
}

// Distribution is the stationary one.
func (Method) Distribution(c design.Cell, pieces method.Pieces) (d method.Distribution, err error) {
	if c.Until == spec.UntilReached {
		return d, spec.Refuse("", `with conditions under "until" the swarm stops, so it has no stationary distribution; `+
			`remove "until" to get that`)
	}
	d.Stationary = true
	for p, err := range pieces {
		if err == nil {
			d.Fractions, d.Probabilities, err = readDistribution(c, p)
		}
		if err != nil {
			return d, err
		}
	}
	return d, nil
}

// readDistribution reads the middle of each class, and its probability by population, from an exact cell's piece.
func readDistribution(c design.Cell, p method.Piece) (fractions []float64, probabilities [][]float64, err error) {
	solved, err := decode(p.Tally)
	switch {
	case err != nil:
		return nil, nil, err
	case solved.tooLarge:
		return nil, nil, spec.Refuse("", "the cell was too large to solve; lower swarm_size, or simulate it")
	case solved.badRate != "":
		return nil, nil, spec.Refuse("", "the cell has no distribution, because %s", solved.badRate)
	}
	size, width := c.Size(), classWidth(c.Size())
	for first := 0; first <= size; first += width {
		last := min(first+width-1, size)
		fractions = append(fractions, float64(first+last)/float64(2*size))
	}
	probabilities, err = decodeDistribution(p.Histogram, c.Parts(), len(fractions))
	return fractions, probabilities, err
}
