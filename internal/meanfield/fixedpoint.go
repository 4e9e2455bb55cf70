// Package meanfield solves the deterministic limit of a swarm: its fixed points,
// their bifurcations, and its path in time.
package meanfield

import (
	"cmp"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

// Point is a fixed point.
type Point struct {
	F                  []float64 // by option
	UnstableDirections int
	MaxRealEigenvalue  float64

	uncertainty float64
	oscillates  bool // the eigenvalue nearest the imaginary axis is complex
}

// Stable reports whether every eigenvalue has a negative real part.
func (p Point) Stable() bool { return p.MaxRealEigenvalue < 0 }

// Uncommitted is f₀.
func (p Point) Uncommitted() float64 { return max(0, uncommitted(p.F)) }

// degenerate reports whether the Jacobian is singular, as far as rounding can tell.
func (p Point) degenerate() bool { return p.uncertainty > smallestBox }

// support has a bit for each option that has agents.
func (p Point) support() (options uint) {
	for i, f := range p.F {
		if f > 0 {
			options |= 1 << i
		}
	}
	return options
}

func (p Point) distance(other Point) float64 { return floats.Distance(p.F, other.F, math.Inf(1)) }

// Gap is a reason why a set of fixed points may be incomplete.
type Gap string

// The gaps. A complete set has none.
const (
	SearchLimit Gap = "search_limit" // too many options to cover the simplex
	Continuum   Gap = "continuum"    // points that are not isolated; one stands for each face
)

// Set holds a system's fixed points, ordered by falling f₁, then f₂, and so on.
type Set struct {
	Points []Point
	Gap    Gap
}

// Effort is how many boxes a search may examine, times the number of options squared.
type Effort int

// Thorough covers five options with a sharp sigmoid, and gives up after about a
// third of a second. Quick gives up ten times sooner.
const (
	Thorough Effort = 4_000_000
	Quick    Effort = 400_000
)

// FixedPoints finds the fixed points in the simplex, its boundary included.
func FixedPoints(s model.System, effort Effort) Set {
	k := len(s.Options)
	budget := int(effort) / max(k*k, 40)
	faces, covered := facesOf(s)
	var points []Point
	continuum := false
	for _, members := range faces {
		f, first := newFace(s, members), len(points)
		add := func(r root) {
			if p, ok := f.embed(r, k); ok {
				points = merge(points, first, p)
			}
		}
		if f.search(&budget, add) {
			continue
		}
		covered = false
		f.probe(add)
		if i := slices.IndexFunc(points[first:], Point.degenerate); i >= 0 {
			continuum = true
			rest := slices.DeleteFunc(points[first+i+1:], Point.degenerate)
			points = points[:first+i+1+len(rest)]
		}
	}
	for i := range points {
		points[i].classify(s)
	}
	slices.SortFunc(points, func(a, b Point) int {
		return slices.CompareFunc(b.F, a.F, func(x, y float64) int { return cmp.Compare(math.Round(x*1e9), math.Round(y*1e9)) })
	})
	switch {
	case continuum:
		return Set{points, Continuum}
	case !covered:
		return Set{points, SearchLimit}
	}
	return Set{Points: points}
}

// facesOf lists the faces that can hold fixed points, smallest first: an option
// with discovery is never empty while anyone is uncommitted. Beyond eight options
// without discovery it keeps the faces with one or all of them, and says so.
func facesOf(s model.System) (faces [][]int, all bool) {
	var optional uint
	for i, o := range s.Options {
		if o.Discovery == 0 {
			optional |= 1 << i
		}
	}
	all = bits.OnesCount(optional) <= 8
	for present := optional; ; present = (present - 1) & optional {
		if all || bits.OnesCount(present) <= 1 || present == optional {
			members := []int{}
			for i := range s.Options {
				if (optional&^present)>>i&1 == 0 {
					members = append(members, i)
				}
			}
			faces = append(faces, members)
		}
		if present == 0 {
			break
		}
	}
	slices.SortStableFunc(faces, func(a, b []int) int { return len(a) - len(b) })
	return faces, all
}

// embed places a root in the whole simplex, unless it lies outside or belongs to a smaller face.
func (f *face) embed(r root, options int) (Point, bool) {
	p := Point{F: make([]float64, options), uncertainty: r.uncertainty}
	blur := min(r.uncertainty, smallestBox)
	for i, member := range f.members {
		if f.options[i].Discovery == 0 && r.x[i] <= blur {
			return p, false
		}
		p.F[member] = r.x[i]
	}
	return p, uncommitted(p.F) >= -float64(options)*(blur+rounding)
}

// merge adds p, unless it is one of points[first:] within their uncertainties.
func merge(points []Point, first int, p Point) []Point {
	for _, known := range points[first:] {
		if p.distance(known) <= 1e-12+min(8*(p.uncertainty+known.uncertainty), 1e-3) {
			return points
		}
	}
	return append(points, p)
}

// classify finds the point's stability from the eigenvalues of the Jacobian.
func (p *Point) classify(s model.System) {
	j := mat.NewDense(len(p.F), len(p.F), nil)
	jacobian(s, p.F, j)
	var eigen mat.Eigen
	if !eigen.Factorize(j, mat.EigenNone) {
		p.MaxRealEigenvalue = math.NaN()
		return
	}
	values := eigen.Values(nil)
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Compare(math.Abs(real(a)), math.Abs(real(b))) })
	zero := 8 * rounding * mat.Norm(j, 1)
	p.oscillates = math.Abs(imag(values[0])) > 1e-6*mat.Norm(j, 1)
	p.MaxRealEigenvalue = math.Inf(-1)
	for i, value := range values {
		growth := real(value)
		if math.Abs(growth) <= zero || i == 0 && p.degenerate() && cmplx.Abs(value) < 1e-6*mat.Norm(j, 1) {
			growth = 0
		}
		if growth > 0 {
			p.UnstableDirections++
		}
		p.MaxRealEigenvalue = max(p.MaxRealEigenvalue, growth)
	}
}

// LeadingFractions returns the largest fraction of each stable point at which
// one of the marked options leads or ties. They are rounded to 10 decimals, so
// that the last bits, which differ between CPUs, do not reach a result.
func (s Set) LeadingFractions(marked []bool) []float64 {
	fractions := []float64{}
	for _, p := range s.Points {
		lead := slices.Max(p.F)
		for i, f := range p.F {
			if p.Stable() && marked[i] && f >= lead*(1-1e-9) {
				fractions = append(fractions, math.Round(lead*1e10)/1e10)
				break
			}
		}
	}
	return fractions
}
