package meanfield

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Point is a fixed point.
type Point struct {
	F                  []float64 // by option
	States             []float64 // the fraction in each state; nil for a built-in model
	UnstableDirections int
	MaxRealEigenvalue  float64 // infinite where a slope is, as that of √x at 0

	uncertainty float64    // of its place
	critical    complex128 // the eigenvalue nearest the imaginary axis
	degenerate  bool       // that eigenvalue's real part is 0, as far as rounding can tell
	singular    bool       // it lies on the boundary, where a rate is not smooth
}

// motionless classifies the point of a swarm in which nothing can move, and so nothing can grow.
func motionless(p Point) Point {
	p.MaxRealEigenvalue = math.Inf(-1)
	return p
}

// Stable reports whether every eigenvalue has a negative real part.
func (p Point) Stable() bool { return p.MaxRealEigenvalue < 0 }

// Uncommitted is f₀.
func (p Point) Uncommitted() float64 { return max(0, uncommitted(p.F)) }

// Fractions lists the populations, unless there are no options, and then the States.
func (p Point) Fractions() []float64 {
	if len(p.F) == 0 {
		return p.States
	}
	return slices.Concat([]float64{p.Uncommitted()}, p.F, p.States)
}

// LeadingFraction is the largest option's fraction. It is rounded to 10 decimals, so that the last bits, which differ
// between CPUs, do not reach a result.
func (p Point) LeadingFraction() float64 { return math.Round(slices.Max(p.F)*1e10) / 1e10 }

// RelaxationTime is the time in which the slowest disturbance of a stable point falls by a factor e: −1/Re λ for the
// eigenvalue λ with the largest real part. It is 0 where nothing can move. It keeps 6 digits, on which CPUs agree.
func (p Point) RelaxationTime() float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(-1/p.MaxRealEigenvalue, 'g', 6, 64), 64)
	return rounded
}

// ledBy reports whether one of the marked options leads or ties.
func (p Point) ledBy(marked []bool) bool {
	lead := slices.Max(p.F)
	for i, f := range p.F {
		if marked[i] && f >= lead*(1-1e-9) {
			return true
		}
	}
	return false
}

// place is the fractions that tell the point from any other.
func (p Point) place() []float64 {
	if p.States != nil {
		return p.States
	}
	return p.F
}

// support has a letter for each fraction of the place, which says whether it is above 0.
func (p Point) support() string {
	letters := make([]byte, len(p.place()))
	for i, f := range p.place() {
		if f > 0 {
			letters[i] = '+'
		}
	}
	return string(letters)
}

func (p Point) distance(other Point) float64 {
	return floats.Distance(p.place(), other.place(), math.Inf(1))
}

// oscillates reports whether the critical eigenvalue is almost imaginary, as it is at a Hopf bifurcation.
func (p Point) oscillates() bool { return math.Abs(imag(p.critical)) > 1e3*math.Abs(real(p.critical)) }

// root is a solution of the equations. Rounding may have moved it by as much as ±blur.
type root struct{ x, blur []float64 }

func (r root) uncertainty() float64 { return floats.Norm(r.blur, math.Inf(1)) }

// moved is the root shifted by so many times its blur, though never far and not out of the simplex.
func (r root) moved(times float64) []float64 {
	const farthest = 1e-3
	x := slices.Clone(r.x)
	if u := r.uncertainty(); u > 0 && !math.IsInf(u, 1) {
		for i := range x {
			if x[i] > 0 {
				x[i] = max(x[i]+times*r.blur[i]*min(1, farthest/u), x[i]/2)
			}
		}
	}
	return x
}

// eigenvalues are sorted by their distance from the imaginary axis, and nil if they cannot be found.
func eigenvalues(j *mat.Dense) []complex128 {
	var eigen mat.Eigen
	if norm := mat.Norm(j, 1); math.IsNaN(norm) || math.IsInf(norm, 0) || !eigen.Factorize(j, mat.EigenNone) {
		return nil
	}
	values := eigen.Values(nil)
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Compare(math.Abs(real(a)), math.Abs(real(b))) })
	return values
}

// classify finds the stability of the point at a root. An eigenvalue counts as 0 if rounding could have made it, or if
// it changes by half within the root's blur. Being small beside the others is not enough.
func (p *Point) classify(r root, jacobianAt func(x []float64) *mat.Dense) {
	j := jacobianAt(r.x)
	values := eigenvalues(j)
	if values == nil {
		p.MaxRealEigenvalue, p.degenerate = math.NaN(), true
		return
	}
	zero := 8 * rounding * mat.Norm(j, 1)
	p.critical = values[0]
	slowest := real(p.critical)
	p.degenerate = math.Abs(slowest) <= zero
	if r.uncertainty() > 1e-10 {
		for _, side := range [...]float64{-1, 1} {
			beside := eigenvalues(jacobianAt(r.moved(side)))
			p.degenerate = p.degenerate || beside == nil || math.Abs(real(beside[0])-slowest) > math.Abs(slowest)/2
		}
	}
	p.UnstableDirections, p.MaxRealEigenvalue = 0, math.Inf(-1)
	for _, value := range values {
		growth := real(value)
		if math.Abs(growth) <= zero || p.degenerate && math.Abs(growth) <= 4*math.Abs(slowest) {
			growth = 0
		}
		if growth > 0 {
			p.UnstableDirections++
		}
		p.MaxRealEigenvalue = max(p.MaxRealEigenvalue, growth)
	}
}

// known reports whether p is one of the points, within their uncertainties.
func (p Point) known(points []Point) bool {
	return slices.ContainsFunc(points, func(other Point) bool {
		return p.distance(other) <= 1e-12+min(8*(p.uncertainty+other.uncertainty), 1e-3) && p.support() == other.support()
	})
}
