package meanfield

import (
	"cmp"
	"maps"
	"slices"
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

// class is what a fixed point keeps along a branch. An eigenvalue that only becomes too small to tell from 0 is no
// bifurcation, and so changes no class.
type class struct {
	support  string
	unstable int
}

func (p Point) class() class { return class{support: p.support(), unstable: p.UnstableDirections} }

// census counts the points of each class. Two sets with different counts have a bifurcation between them.
func (s Set) census() map[class]int {
	counts := map[class]int{}
	for _, p := range s.without(faint) {
		counts[p.class()]++
	}
	return counts
}

// kindOf names the change between the points on the two sides of a bifurcation, or returns "" if there is none. It goes
// by the points that only one side has, which are born, and by those that have turned to another class.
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
	case len(born) == 0 && turned[0].oscillates():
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
				pairs = append(pairs, pair{i: i, j: j, distance: a.distance(b)})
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

// farthestMove is the largest distance from a point of one set to the nearest of its class in another.
func farthestMove(from, to []Point) (farthest float64) {
	for _, a := range from {
		nearest := 1.0
		for _, b := range to {
			if distance := a.distance(b); distance < nearest && a.UnstableDirections == b.UnstableDirections {
				nearest = distance
			}
		}
		farthest = max(farthest, nearest)
	}
	return farthest
}

// Branch is a curve of fixed points of one stability.
type Branch struct {
	Values []float64
	Points []Point
}

// maxJump is the furthest that a point may move between samples of one branch.
const maxJump = 0.15

// Branches joins the points into curves. They include the samples that located the bifurcations, so curves that meet
// there do meet.
func (d *Diagram) Branches() []*Branch {
	var all, open []*Branch
	var previous []Point
	for _, x := range slices.Sorted(maps.Keys(d.samples)) {
		if d.samples[x].Gap != "" && d.Gap == "" { // right on a bifurcation
			continue
		}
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
