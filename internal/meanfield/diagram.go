package meanfield

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/model"
)

// Diagram holds the fixed points along one parameter.
type Diagram struct {
	Bifurcations []Bifurcation // by rising value
	// Gap is set if the points were incomplete along some stretch, where bifurcations may be missing.
	Gap Gap

	network   func(float64) *model.Network
	samples   map[float64]Set
	low, high float64 // the ends of the axis
	budget    float64 // the nanoseconds left for samples between the scan's
}

const (
	// scanIntervals is the least number of parts that an axis is examined in, on a linear scale and on a logarithmic
	// one. A part is halved for as long as its points differ in kind, or move by more than maxMove.
	scanIntervals = 64
	maxMove       = 0.04
	// TracingSearches is about how many searches a trace takes.
	TracingSearches = 4 * scanIntervals

	// resolution is the relative width to which a change is bracketed.
	resolution = 1e-8
	// clearance is how far from a change, relatively, its two sides are compared. Nearer than that, rounding blurs the
	// points that meet there.
	clearance = 2e-6
)

// Trace finds the fixed points at each value, and the bifurcations between the least and the greatest. The order of
// the values does not matter.
func Trace(ctx context.Context, network func(float64) *model.Network, values []float64) (*Diagram, error) {
	d := &Diagram{network: network, samples: map[float64]Set{}, low: slices.Min(values), high: slices.Max(values)}
	// An end can be special, as λ = 1 is, without being a bifurcation. Samples just inside the ends keep it from hiding
	// a real one.
	lo, hi := d.low+clearance*d.scale(d.low), d.high-clearance*d.scale(d.high)
	grid := slices.Concat(values, scan(lo, hi))
	slices.Sort(grid)
	var complete []float64
	failures := 0 // in a row
	for _, x := range slices.Compact(grid) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if gap := d.sample(ctx, x).Gap; gap == "" {
			if failures = 0; lo <= x && x <= hi {
				complete = append(complete, x)
			}
		} else if failures++; failures > 1 || x <= lo || x >= hi {
			// One failure is taken for a bifurcation that the sample fell on, and bridge must then explain it.
			d.Gap = cmp.Or(d.Gap, gap)
		}
	}
	d.budget = 60 * float64(Thorough)
	var changes []float64
	for i := 1; i < len(complete); i++ {
		changes = d.examine(ctx, complete[i-1], complete[i], changes)
	}
	d.nameChanges(ctx, changes)
	slices.SortFunc(d.Bifurcations, func(a, b Bifurcation) int { return cmp.Compare(a.Value, b.Value) })
	return d, ctx.Err()
}

// scan lists even steps from lo to hi, and steps of equal ratio too where those differ much.
func scan(lo, hi float64) []float64 {
	if lo >= hi {
		return nil
	}
	steps := floats.Span(make([]float64, scanIntervals+1), lo, hi)
	steps[scanIntervals] = hi
	if lo > 0 && hi > 4*lo {
		steps = append(steps, floats.LogSpan(make([]float64, scanIntervals+1), lo, hi)[1:scanIntervals]...)
	}
	return steps
}

// scale is the size of x or, near 0 on an axis that reaches 0, a small share of the axis.
func (d *Diagram) scale(x float64) float64 {
	if d.low <= 0 && d.high >= 0 {
		return max(math.Abs(x), 1e-3*(d.high-d.low))
	}
	return math.Abs(x)
}

// At returns the fixed points at one of the values that Trace was given.
func (d *Diagram) At(x float64) Set { return d.samples[x] }

// sample finds the fixed points at a value of the parameter, once. It finds none after the context has ended, which
// Trace then reports.
func (d *Diagram) sample(ctx context.Context, x float64) Set {
	set, known := d.samples[x]
	if !known && ctx.Err() == nil {
		set, _ = FixedPoints(ctx, d.network(x), Thorough)
		d.samples[x] = set
		d.budget -= set.Nanoseconds
	}
	return set
}

// examine appends the places where the census changes between two samples that are complete.
func (d *Diagram) examine(ctx context.Context, lo, hi float64, changes []float64) []float64 {
	left, right := d.sample(ctx, lo), d.sample(ctx, hi)
	same := maps.Equal(left.census(), right.census())
	middle := (lo + hi) / 2
	switch {
	case same && farthestMove(left.without(faint), right.without(faint)) <= maxMove, ctx.Err() != nil:
		return changes
	case hi-lo <= resolution*d.scale(middle) && same:
		return changes
	case hi-lo <= resolution*d.scale(middle):
		return append(changes, middle)
	case d.budget < 0:
		d.Gap = cmp.Or(d.Gap, SearchLimit)
		return changes
	}
	// Where many points meet, the search takes ever longer and in the end fails.
	slow := max(left.Nanoseconds, right.Nanoseconds) > float64(Thorough)/16
	if slow && hi-lo <= 1e-3*d.scale(middle) && d.bridge(ctx, lo, hi) {
		return changes
	}
	for _, x := range [...]float64{middle, lo + (hi-lo)/5, hi - (hi-lo)/5} {
		if d.sample(ctx, x).Gap == "" {
			return d.examine(ctx, x, hi, d.examine(ctx, lo, x, changes))
		}
	}
	if hi-lo <= clearance*d.scale(middle) {
		return append(changes, middle)
	}
	if !d.bridge(ctx, lo, hi) {
		d.Gap = cmp.Or(d.Gap, SearchLimit)
	}
	return changes
}

// nameChanges makes one bifurcation of each cluster of changes.
func (d *Diagram) nameChanges(ctx context.Context, changes []float64) {
	for len(changes) > 0 {
		n := 1
		for n < len(changes) && changes[n]-changes[n-1] <= 2*clearance*d.scale(changes[n]) {
			n++
		}
		first, last := changes[0], changes[n-1]
		changes = changes[n:]
		before := d.sample(ctx, max(d.low, first-clearance*d.scale(first)))
		after := d.sample(ctx, min(d.high, last+clearance*d.scale(last)))
		if gap := cmp.Or(before.Gap, after.Gap); gap != "" {
			d.Gap = cmp.Or(d.Gap, gap)
		} else if kind := kindOf(before.without(10*faint), after.without(10*faint)); kind != "" {
			d.Bifurcations = append(d.Bifurcations, Bifurcation{Value: (first + last) / 2, Kind: kind})
		}
	}
}

// bridge locates a bifurcation between two complete samples without a search, and reports whether it has. That is for
// a tie between several equal options that loses its stability: many points meet there, but the tie is easy to follow.
func (d *Diagram) bridge(ctx context.Context, lo, hi float64) bool {
	left, right := d.sample(ctx, lo).Points, d.sample(ctx, hi).Points
	var from, to Point
	for j, i := range match(left, right, func(a, b Point) bool { return a.support() == b.support() }) {
		turns := i >= 0 && left[i].UnstableDirections != right[j].UnstableDirections
		if turns && (from.F == nil || left[i].distance(right[j]) < from.distance(to)) {
			from, to = left[i], right[j]
		}
	}
	if hi-lo > (d.high-d.low)/scanIntervals || from.F == nil {
		return false
	}
	value, found := d.follow(ctx, lo, hi, from, to)
	if found {
		d.Bifurcations = append(d.Bifurcations, Bifurcation{Value: value, Kind: kindOf(left, right)})
	}
	return found
}

// follow finds where an eigenvalue passes through 0 on the branch between two points, by Newton's method alone.
func (d *Diagram) follow(ctx context.Context, lo, hi float64, from, to Point) (value float64, ok bool) {
	for hi-lo > 1e-4*d.scale(hi) {
		middle, guess := (lo+hi)/2, slices.Clone(from.place())
		floats.Add(guess, to.place())
		floats.Scale(0.5, guess)
		p, found := equationsOf(ctx, d.network(middle)).refine(guess)
		switch {
		case !found:
			return 0, false
		case p.degenerate:
			return middle, true
		case p.UnstableDirections == from.UnstableDirections:
			lo, from = middle, p
		default:
			hi, to = middle, p
		}
	}
	before, after := real(from.critical), real(to.critical)
	return lo + (hi-lo)*before/(before-after), before*after < 0 && from.distance(to) < 1e-3
}
