package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// totals gives the fraction in every state from those in the free ones, by what the transitions conserve.
type totals struct {
	free    []int     // states
	offsets []float64 // by state
	follows [][]link  // by state. It is empty for a state that never changes
}

// link is a free state's share in a fraction.
type link struct {
	free   int // its place among the free states
	factor float64
}

// newTotals brings the transitions' changes to reduced row echelon form, whose pivots are the free states. It takes
// them from the last, so that the first state, usually the uncommitted, is what is left of the others.
func newTotals(terms []term, start []float64, size float64) totals {
	const negligible = 1e-9 // the changes are small whole numbers
	var basis [][]float64
	t := totals{follows: make([][]link, len(start))}
	for _, term := range terms {
		row := make([]float64, len(start))
		for _, change := range term.changes {
			row[change.State] = float64(change.Agents)
		}
		for i, known := range basis {
			if row[t.free[i]] != 0 {
				floats.AddScaled(row, -row[t.free[i]], known)
			}
		}
		pivot := len(row) - 1
		for pivot >= 0 && math.Abs(row[pivot]) < negligible {
			pivot--
		}
		if pivot < 0 {
			continue
		}
		floats.Scale(1/row[pivot], row)
		row[pivot] = 1
		for _, known := range basis {
			floats.AddScaled(known, -known[pivot], row)
		}
		basis, t.free = append(basis, row), append(t.free, pivot)
	}
	for state, count := range start {
		for i, row := range basis {
			if math.Abs(row[state]) >= negligible {
				t.follows[state] = append(t.follows[state], link{free: i, factor: row[state]})
				count -= row[state] * start[t.free[i]]
			}
		}
		t.offsets = append(t.offsets, count/size)
	}
	return t
}

// fraction is that of a state, where the free states have the fractions y.
func (t *totals) fraction(state int, y []float64) float64 {
	x := t.offsets[state]
	for _, l := range t.follows[state] {
		x += l.factor * y[l.free]
	}
	return x
}

// magnitude is the size of the numbers that a fraction is summed from, to which its rounding error is proportional.
func (t *totals) magnitude(state int, y []float64) float64 {
	x := math.Abs(t.offsets[state])
	for _, l := range t.follows[state] {
		x += math.Abs(l.factor) * y[l.free]
	}
	return x
}

func (t *totals) inSimplex(y []float64) bool {
	for state := range t.follows {
		if t.fraction(state, y) < -1e-12 {
			return false
		}
	}
	return true
}

// freeOf picks the free states' fractions from those of all.
func (t *totals) freeOf(fractions []float64) []float64 {
	y := slices.Repeat([]float64{0}, len(t.free))
	for i, state := range t.free {
		y[i] = fractions[state]
	}
	return y
}
