package sweep

import (
	"context"
	"errors"

	"waggle/internal/design"
	"waggle/internal/master"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// A cell of the exact method has one range, of one realization, and its piece holds the solution of the master
// equation: the measures in place of a tally, and the distribution in place of a histogram. So it is scheduled,
// stored and reused as any other.

// exactResult is the measures of an exact cell, or why it has none.
type exactResult struct {
	master.Solution        // without its distribution
	tooLarge        bool   // it turned out to be past the solver's limits
	badRate         string // describes the first one that the swarm can reach
}

func problemOf(c design.Cell) master.Problem {
	// However small a rate is, the solver follows it, so a rounding error must not open a way that the model closes.
	network := c.Network().WithoutResidues()
	return master.Problem{Network: network, Best: c.Best(), Quorum: c.Quorum(), Observed: c.Observables()}
}

// exactKey is Key for an exact cell.
func exactKey(c design.Cell) []byte {
	key := c.Network().AppendKey([]byte{'e', 'x', 'a', 'c', 't', exactFormat})
	for _, isBest := range c.Best() {
		key = append(key, flag(isBest))
	}
	return finishKey(appendMeasuresKey(key, c), c)
}

// solveExact gives the stored forms of a cell's measures and distribution. A cell that cannot be solved is a result
// too, so that the other cells go on. The error is the context's.
func solveExact(ctx context.Context, c design.Cell) (tally, histogram []byte, err error) {
	var result exactResult
	solution, err := master.Solve(ctx, problemOf(c))
	badRate, isBadRate := errors.AsType[*model.BadRateError](err)
	switch {
	case isBadRate:
		result.badRate = badRate.Error()
	case errors.Is(err, master.ErrTooLarge):
		result.tooLarge = true
	case err != nil:
		return nil, nil, err
	default:
		result.Solution = *solution
	}
	return result.encode(), encodeDistribution(inClasses(result.Distribution)), nil
}

// maxExactClasses gives a swarm of up to 2000 agents one class for each count.
const maxExactClasses = 2001

// classWidth is how many counts a class holds. The last may hold fewer.
func classWidth(size int) int { return size/maxExactClasses + 1 }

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

// exactDistribution reads the middle of each class, and its probability by population, from an exact cell's piece.
func exactDistribution(c design.Cell, p Piece) (fractions []float64, probabilities [][]float64, err error) {
	result, err := decodeExact(p.Tally)
	switch {
	case err != nil:
		return nil, nil, err
	case result.tooLarge:
		return nil, nil, spec.Refuse("", "the cell was too large to solve; lower swarm_size, or simulate it")
	case result.badRate != "":
		return nil, nil, spec.Refuse("", "the cell has no distribution, because %s", result.badRate)
	}
	size, width := c.Size(), classWidth(c.Size())
	for first := 0; first <= size; first += width {
		last := min(first+width-1, size)
		fractions = append(fractions, float64(first+last)/float64(2*size))
	}
	probabilities, err = decodeDistribution(p.Histogram, c.Populations(), len(fractions))
	return fractions, probabilities, err
}
