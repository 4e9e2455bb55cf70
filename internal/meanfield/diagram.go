package meanfield

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/model"
)

// Kind names a bifurcation.
type Kind string

// The kinds of bifurcation.
const (
	Fold          Kind = "fold"
	Pitchfork     Kind = "pitchfork"
	Transcritical Kind = "transcritical"
	Hopf          Kind = "hopf"
)

// Bifurcation is a value of the parameter at which the fixed points change.
type Bifurcation struct {
	Value float64
	Kind  Kind
}

// Diagram holds the fixed points along one parameter.
type Diagram struct {
	Bifurcations []Bifurcation // by rising value
	// Gap is set if the points were incomplete somewhere, where bifurcations are not sought.
	Gap Gap

	system  func(float64) model.System
	samples map[float64]Set
}

const (
	// ScanIntervals is the least number of parts that an axis is examined in. Two
	// bifurcations that undo each other within one part are missed.
	ScanIntervals = 64
	// resolution is the relative width to which a change is bracketed.
	resolution = 1e-8
	// clearance is how far from a change, relatively, its two sides are compared.
	// Nearer than that, rounding blurs the points that meet there.
	clearance = 2e-6
)

// Trace finds the fixed points at each value, and the bifurcations between the
// least and the greatest. The order of the values does not matter.
func Trace(ctx context.Context, system func(float64) model.System, values []float64) (*Diagram, error) {
	d := &Diagram{system: system, samples: map[float64]Set{}}
	lo, hi := slices.Min(values), slices.Max(values)
	// An end can be special, as λ = 1 is, without being a bifurcation. Samples just
	// inside the ends keep it from hiding a real one.
	grid := slices.Clone(values)
	if inLo, inHi := lo+scale(lo, hi)*clearance, hi*(1-clearance); inLo < inHi {
		grid = append(grid, floats.Span(make([]float64, ScanIntervals+1), inLo, inHi)...)
		lo, hi = inLo, inHi
	}
	slices.Sort(grid)
	var changes []float64
	for i, x := range grid {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.Gap = cmp.Or(d.Gap, d.At(x).Gap)
		if i > 0 && grid[i-1] >= lo && x <= hi {
			changes = d.bisect(ctx, grid[i-1], x, changes)
		}
	}
	d.name(changes, grid[0], grid[len(grid)-1])
	return d, ctx.Err()
}

// scale is the size of x, or for 0 a small share of the axis that ends at top.
func scale(x, top float64) float64 {
	if x == 0 {
		return 1e-3 * top
	}
	return x
}

// At returns the fixed points at a value of the parameter.
func (d *Diagram) At(x float64) Set {
	set, known := d.samples[x]
	if !known {
		set = FixedPoints(d.system(x), Thorough)
		d.samples[x] = set
	}
	return set
}

// class is what a fixed point keeps along a branch.
type class struct {
	support  uint
	unstable int
	stable   bool
}

func (p Point) class() class { return class{p.support(), p.UnstableDirections, p.Stable()} }

func (s Set) census() map[class]int {
	counts := map[class]int{}
	for _, p := range s.Points {
		counts[p.class()]++
	}
	return counts
}

// bisect appends the places between lo and hi where the census changes.
func (d *Diagram) bisect(ctx context.Context, lo, hi float64, changes []float64) []float64 {
	left, right := d.At(lo), d.At(hi)
	if left.Gap != "" && right.Gap != "" || maps.Equal(left.census(), right.census()) || ctx.Err() != nil {
		return changes
	}
	middle := (lo + hi) / 2
	if hi-lo <= resolution*hi {
		return append(changes, middle)
	}
	return d.bisect(ctx, middle, hi, d.bisect(ctx, lo, middle, changes))
}

// name makes one bifurcation of each cluster of changes.
func (d *Diagram) name(changes []float64, lo, hi float64) {
	for len(changes) > 0 {
		n := 1
		for n < len(changes) && changes[n]-changes[n-1] <= 2*clearance*changes[n] {
			n++
		}
		first, last := changes[0], changes[n-1]
		changes = changes[n:]
		before, after := d.At(max(lo, first*(1-clearance))), d.At(min(hi, last*(1+clearance)))
		if before.Gap != "" || after.Gap != "" {
			d.Gap = cmp.Or(d.Gap, before.Gap, after.Gap)
		} else if kind := kindOf(before.Points, after.Points); kind != "" {
			d.Bifurcations = append(d.Bifurcations, Bifurcation{(first + last) / 2, kind})
		}
	}
}

// kindOf names the change between the points on the two sides of a bifurcation.
func kindOf(fewer, more []Point) Kind {
	if len(fewer) > len(more) {
		fewer, more = more, fewer
	}
	var born, turned []Point
	for j, i := range match(fewer, more, func(Point, Point) bool { return true }) {
		if i < 0 {
			born = append(born, more[j])
		} else if fewer[i].class() != more[j].class() {
			turned = append(turned, more[j])
		}
	}
	switch {
	case len(born) == 0 && len(turned) == 0:
		return ""
	case len(turned) == 0 && len(born) > 1:
		return Fold
	case len(born) == 0 && turned[0].oscillates:
		return Hopf
	case len(born) > 1 && !slices.ContainsFunc(born, func(p Point) bool {
		return !slices.ContainsFunc(turned, func(t Point) bool { return t.support() == p.support() })
	}):
		return Pitchfork
	}
	return Transcritical // points pass through each other, or through the boundary
}

// match pairs points, nearest first. For each of to it returns an index in from, or −1.
func match(from, to []Point, allowed func(a, b Point) bool) []int {
	type pair struct {
		i, j     int
		distance float64
	}
	var pairs []pair
	for i, a := range from {
		for j, b := range to {
			if allowed(a, b) {
				pairs = append(pairs, pair{i, j, a.distance(b)})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.distance, b.distance) })
	partner, taken := slices.Repeat([]int{-1}, len(to)), make([]bool, len(from))
	for _, p := range pairs {
		if partner[p.j] < 0 && !taken[p.i] {
			partner[p.j], taken[p.i] = p.i, true
		}
	}
	return partner
}

// Branch is a curve of fixed points of one stability.
type Branch struct {
	Values []float64
	Points []Point
}

// maxJump is the furthest that a point may move between samples of one branch.
const maxJump = 0.15

// Branches joins the points into curves. They include the samples that located
// the bifurcations, so curves that meet there do meet.
func (d *Diagram) Branches() []*Branch {
	var all, open []*Branch
	var previous []Point
	for _, x := range slices.Sorted(maps.Keys(d.samples)) {
		points := d.samples[x].Points
		var continued []*Branch
		for j, i := range match(previous, points, func(a, b Point) bool {
			return a.Stable() == b.Stable() && a.distance(b) <= maxJump
		}) {
			branch := new(Branch)
			if i >= 0 {
				branch = open[i]
			} else {
				all = append(all, branch)
			}
			branch.Values, branch.Points = append(branch.Values, x), append(branch.Points, points[j])
			continued = append(continued, branch)
		}
		previous, open = points, continued
	}
	return all
}
