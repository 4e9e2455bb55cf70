package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

const (
	// faint is the fraction below which a fixed point may be too near a singular one for the search to tell them apart.
	faint = 1e-5
	// faintest stands for any fraction that is smaller.
	faintest = 1e-250
)

// addFaintPoints adds the points that lie too near a singular one for the search. With a gain of 0.4·x^0.99 and a
// loss of 0.6·x, the point x = 0 is unstable, and the swarm rests at x = 2·10⁻¹⁸.
func (e *typedEquations) addFaintPoints(points []Point) []Point {
	for _, p := range points {
		if !p.singular || e.ctx.Err() != nil {
			continue
		}
		q, found := e.faintPointBeside(p)
		if found && !slices.ContainsFunc(points, func(known Point) bool {
			return known.support() == q.support() && known.distance(q) < 10*faint
		}) {
			points = append(points, q)
		}
	}
	return points
}

// faintPointBeside looks for a point at which each empty state of p has a faint fraction. There is one if each of them
// grows in the limit and shrinks at the fraction faint, or the other way round. The fractions are found in turn, by
// halving an interval of their logarithm. They are too small to move the other states.
func (e *typedEquations) faintPointBeside(p Point) (q Point, found bool) {
	gains, place := e.limitsAt(p.States).gains, slices.Clone(p.States)
	var empty []int
	for state, links := range e.follows {
		if place[state] == 0 && len(links) > 0 {
			empty, place[state] = append(empty, state), faintest
		}
	}
	isAsInLimit := func(state int, fraction float64) bool {
		place[state] = fraction
		return e.grows(state, place) == (gains[state].factor > 0)
	}
	for _, state := range slices.Concat(empty, empty) { // twice, since each may depend on the others
		low, high := faintest, faint
		if isAsInLimit(state, high) {
			return Point{}, false
		}
		for high > low*(1+1e-9) && e.ctx.Err() == nil {
			if middle := math.Sqrt(low) * math.Sqrt(high); isAsInLimit(state, middle) {
				low = middle
			} else {
				high = middle
			}
		}
	}
	q = Point{States: place, F: committedFractions(e.network, place)}
	e.linearizeCounts(e.freeOf(place))
	q.classify(root{}, func([]float64) *mat.Dense { return e.jacobian.dense() })
	return q, q.UnstableDirections != p.UnstableDirections
}

// grows sets the counts from the fraction in each state, and reports whether a state gains agents there. It does not
// go by the free states, in whose differences a faint fraction would be lost.
func (e *typedEquations) grows(state int, fractions []float64) bool {
	for i, fraction := range fractions {
		e.counts[i] = fraction * e.size
	}
	e.rates.Evaluate(e.counts, e.values)
	e.evaluated += len(e.rates.Nodes)
	gain := 0.0
	for _, t := range e.terms {
		for _, change := range t.changes {
			if change.State == state && model.IsRate(e.values[t.rate]) {
				gain += float64(change.Agents) * e.values[t.rate]
			}
		}
	}
	return gain > 0
}

// without returns the points of a set that have no fraction between 0 and least, if the set has a singular point.
// Where such a point comes into view depends on the search's resolution, and is no bifurcation.
func (s Set) without(least float64) []Point {
	if !slices.ContainsFunc(s.Points, func(p Point) bool { return p.singular }) {
		return s.Points
	}
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool {
		return slices.ContainsFunc(p.States, func(f float64) bool { return f > 0 && f < least })
	})
}
