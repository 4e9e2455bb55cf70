package meanfield

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

// Path is a solution of the mean-field equations, advanced step by step.
//
// The method is the second-order Rosenbrock pair of Shampine and Reichelt, "The
// MATLAB ODE Suite". It is L-stable, so a sharp sigmoid, which makes the equations
// stiff near its threshold, does not force short steps.
type Path struct {
	F []float64 // the options' fractions now
	// Events is the number of events per agent so far.
	Events float64

	system          model.System
	tolerance, step float64
	// twin is the first option with the same rates and start. Twins stay equal;
	// rounding would otherwise break a tie that the equations keep for ever.
	twin []int
	// occupied has a bit for each option that has had agents. It never quite empties
	// again, and rounding must not take it back and forth over a sigmoid's jump at 0.
	occupied uint
	w        *mat.Dense
	lu       mat.LU
}

// NewPath starts a path. tolerance bounds the relative error of each step.
func NewPath(s model.System, start []float64, tolerance float64) *Path {
	commit, leave := s.PeakRates()
	k := len(start)
	p := &Path{F: slices.Clone(start), system: s, tolerance: tolerance, step: 1e-4 / (commit + leave), w: mat.NewDense(k, k, nil)}
	for i := range start {
		first := 0
		for s.Options[first] != s.Options[i] || start[first] != start[i] {
			first++
		}
		p.twin = append(p.twin, first)
	}
	return p
}

// maxSteps is far above what one call needs on any smooth path.
const maxSteps = 300_000

// ErrTooManySteps means that a path oscillates too fast for its length.
var ErrTooManySteps = errors.New("the mean-field solution needs too many steps")

// Advance moves the path on by a duration.
func (p *Path) Advance(ctx context.Context, duration float64) error {
	for steps := 0; duration > 0; steps++ {
		if steps > maxSteps {
			return ErrTooManySteps
		}
		if steps%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		h := min(p.step, duration)
		next, activity, excess := p.try(h)
		if excess <= 1 {
			p.accept(next)
			p.Events += activity * h
			duration -= h
		}
		if excess > 1 || h == p.step {
			p.step = h * min(5, max(0.2, 0.8/math.Cbrt(excess)))
		}
	}
	return nil
}

// try takes one step, and returns its error as a multiple of the tolerance.
func (p *Path) try(h float64) (next []float64, activity, excess float64) {
	const gamma, e32 = 1 / (2 + math.Sqrt2), 6 + math.Sqrt2
	k := len(p.F)
	jacobian(p.system, p.F, p.w)
	p.w.Scale(-h*gamma, p.w)
	for i := range k {
		p.w.Set(i, i, p.w.At(i, i)+1)
	}
	p.lu.Factorize(p.w)
	singular := false
	solve := func(b []float64) []float64 {
		x := mat.NewVecDense(k, nil)
		singular = p.lu.SolveVecTo(x, false, mat.NewVecDense(k, b)) != nil || singular
		return x.RawVector().Data
	}
	fresh := func() []float64 { return make([]float64, k) }

	v0, v1, v2 := fresh(), fresh(), fresh()
	for i, o := range p.system.Options {
		if p.F[i] > 0 || o.Discovery*uncommitted(p.F) > 0 {
			p.occupied |= 1 << i
		}
	}
	velocity(p.system, p.F, p.occupied, v0)
	k1 := solve(v0)
	activity = velocity(p.system, floats.AddScaledTo(fresh(), p.F, h/2, k1), p.occupied, v1)
	k2 := solve(floats.SubTo(fresh(), v1, k1))
	floats.Add(k2, k1)
	next = floats.AddScaledTo(fresh(), p.F, h, k2)
	velocity(p.system, next, p.occupied, v2)
	for i := range k {
		v2[i] -= e32*(k2[i]-v1[i]) + 2*(k1[i]-v0[i])
	}
	for i, k3 := range solve(v2) {
		// The floor is far below one agent of the largest swarm.
		allowed := p.tolerance * max(p.F[i], next[i], 1e-10)
		excess = max(excess, math.Abs(h/6*(k1[i]-2*k2[i]+k3))/allowed)
	}
	if singular || math.IsNaN(excess) {
		excess = math.Inf(1)
	}
	return next, activity, excess
}

// accept takes a step's result, without the rounding that would leave the
// simplex, seed an empty option or part twins.
func (p *Path) accept(next []float64) {
	for i, o := range p.system.Options {
		if o.Discovery > 0 || p.F[i] > 0 {
			p.F[i] = max(next[p.twin[i]], 0)
		}
	}
	if total := floats.Sum(p.F); total > 1 {
		floats.Scale(1/total, p.F)
	}
}
