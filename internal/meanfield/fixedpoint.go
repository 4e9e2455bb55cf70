package meanfield

import (
	"cmp"
	"context"
	"math"
	"slices"

	"waggle/internal/model"
)

// Gap is a reason why a set of fixed points may be incomplete.
type Gap string

// The gaps. A complete set has none.
const (
	SearchLimit Gap = "search_limit" // the search could not cover the simplex, or rounding blurs what it found
	Continuum   Gap = "continuum"    // points that are not isolated; one stands for them
)

// Set holds a system's fixed points, ordered by falling f₁, then f₂, and so on.
type Set struct {
	Points []Point
	Gap    Gap
	// Nanoseconds is about what the search took. It is counted and not timed, so it is the same at every run.
	Nanoseconds float64
}

// Effort is about how many nanoseconds a search may take.
type Effort float64

// Thorough covers five options of a built-in model with a sharp sigmoid. Quick gives up ten times sooner.
const (
	Thorough Effort = 3.2e8
	Quick    Effort = Thorough / 10
)

const (
	// rounding bounds the relative error of a short sum of products.
	rounding = 2e-15
	// smallestBox is the width at which a box is handed to Newton's method. It is a tenth of the scale of the steepest
	// sigmoid allowed.
	smallestBox = 1e-7
	// blurred is the uncertainty from which an isolated point cannot be told from a neighbour.
	blurred = 1e-4
)

// equations are those of one swarm. Once their context has ended they return early, with results that mean nothing.
type equations interface {
	solve(Effort) Set
	// refine finds the fixed point near a place, if there is one.
	refine(place []float64) (Point, bool)
}

func equationsOf(ctx context.Context, n *model.Network) equations {
	if n.FourRates != nil {
		return fourRates{System: *n.FourRates, ctx: ctx}
	}
	return newTypedEquations(ctx, n)
}

// FixedPoints finds the fixed points in the simplex, its boundary included. The rates must not depend on time.
// Its only error is the context's.
func FixedPoints(ctx context.Context, n *model.Network, effort Effort) (Set, error) {
	return solve(ctx, equationsOf(ctx, n), effort)
}

func solve(ctx context.Context, e equations, effort Effort) (Set, error) {
	set := e.solve(effort)
	if err := ctx.Err(); err != nil {
		return Set{}, err
	}
	slices.SortFunc(set.Points, func(a, b Point) int {
		rounded := func(x, y float64) int { return cmp.Compare(math.Round(x*1e9), math.Round(y*1e9)) }
		return cmp.Or(slices.CompareFunc(b.F, a.F, rounded), slices.CompareFunc(b.States, a.States, rounded))
	})
	if slices.ContainsFunc(set.Points, func(p Point) bool { return !p.degenerate && p.uncertainty > blurred }) {
		set.Gap = cmp.Or(set.Gap, SearchLimit)
	}
	return set, nil
}

// thinContinuum keeps only the first of the degenerate points, and reports whether there is one.
func thinContinuum(points []Point) (kept []Point, found bool) {
	for _, p := range points {
		if !p.degenerate || !found {
			kept = append(kept, p)
		}
		found = found || p.degenerate
	}
	return kept, found
}

// StableLedBy returns the stable points at which one of the marked options leads or ties.
func (s Set) StableLedBy(marked []bool) []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !p.Stable() || !p.ledBy(marked) })
}
