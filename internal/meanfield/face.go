package meanfield

import (
	"math"

	"waggle/internal/model"
)

// vector has a fraction for each option of a face.
type vector [model.MaxOptions]float64

// matrix is square, with a row for each option of a face.
type matrix [model.MaxOptions]vector

// rounding bounds the relative error of a short sum of products.
const rounding = 2e-15

// face is the part of the simplex where some options have agents and the rest,
// which must have no discovery, have none. Its equations are
//
//	f₀·(d + c·f) − f·L = 0,  with L = r + Σ_{β≠α} s_β·σ(f_β),
//
// divided by f where d = 0, which removes the root that a smaller face has.
type face struct {
	members  []int // the system's index of each option
	options  []model.Rates
	response model.Response

	jacobian, spread, inverse matrix // scratch
}

func newFace(s model.System, members []int) *face {
	f := &face{members: members, response: s.Response}
	for _, i := range members {
		f.options = append(f.options, s.Options[i])
	}
	return f
}

// leaveRate is L for option i, given every option's σ.
func leaveRate(options []model.Rates, sigma *vector, i int) float64 {
	rate := options[i].Abandonment
	for j := range options {
		if j != i {
			rate += options[j].Inhibition * sigma[j]
		}
	}
	return rate
}

func uncommitted(x []float64) float64 {
	rest := 1.0
	for _, f := range x {
		rest -= f
	}
	return rest
}

// linearize returns the equations' residual at x with a bound on its rounding
// error, and leaves their Jacobian in f.jacobian.
func (f *face) linearize(x *vector) (residual, noise vector) {
	var sigma, slope vector
	for i := range f.options {
		sigma[i], slope[i] = f.response.Continuous(x[i])
	}
	f0 := uncommitted(x[:len(f.options)])
	for i, o := range f.options {
		leave := leaveRate(f.options, &sigma, i)
		commit, weight, own := o.Recruitment, 1.0, 0.0
		if o.Discovery > 0 {
			commit, weight, own = o.Discovery+o.Recruitment*x[i], x[i], o.Recruitment*f0-leave
		}
		residual[i] = f0*commit - weight*leave
		noise[i] = math.Abs(commit) + math.Abs(weight*leave)
		for j, rival := range f.options {
			f.jacobian[i][j] = -commit - weight*rival.Inhibition*slope[j]
			if j == i {
				f.jacobian[i][j] = own - commit
			}
			noise[i] += math.Abs(f.jacobian[i][j] * x[j])
		}
		noise[i] *= rounding
	}
	return residual, noise
}

// bestResponse solves one option's equation for its own fraction, given the room
// f₀ + f that the others leave and its leave rate. It rises with room and falls
// with leave. ok is false if every fraction solves the equation.
func bestResponse(o model.Rates, room, leave float64) (f float64, ok bool) {
	d, c := o.Discovery, o.Recruitment
	if d == 0 {
		return room - leave/c, c > 0 || leave > 0
	}
	// c·f² + b·f − room·d = 0, in whichever form does not cancel.
	room = max(room, 0)
	b := d + leave - c*room
	root := math.Sqrt(b*b + 4*c*room*d)
	if b > 0 {
		return 2 * room * d / (b + root), true
	}
	return (root - b) / (2 * c), true
}

// root is a solution on a face, with a bound on its distance from the true one.
type root struct {
	x           vector
	uncertainty float64
}

// newton polishes x until its residual is rounding error.
func (f *face) newton(x vector) (root, bool) {
	for range 60 {
		residual, noise := f.linearize(&x)
		solved := true
		for i := range f.options {
			solved = solved && math.Abs(residual[i]) <= noise[i]
		}
		if !f.invert() {
			return root{x, math.Inf(1)}, solved
		}
		var step vector
		uncertainty := 0.0
		for i := range f.options {
			blur := 0.0
			for j := range f.options {
				step[i] += f.inverse[i][j] * residual[j]
				blur += math.Abs(f.inverse[i][j]) * noise[j]
			}
			uncertainty = max(uncertainty, blur)
		}
		if solved {
			return root{x, uncertainty}, true
		}
		for i := range f.options {
			x[i] = min(max(x[i]-step[i], 0), 1)
		}
	}
	return root{}, false
}

// invert sets f.inverse from f.jacobian by Gauss–Jordan elimination, which
// destroys the latter. It runs for every box of a search, where gonum's general
// routines would cost several times the rest of the work.
func (f *face) invert() bool {
	n, a, inverse := len(f.options), &f.jacobian, &f.inverse
	for i := range n {
		clear(inverse[i][:n])
		inverse[i][i] = 1
	}
	for column := range n {
		pivot := column
		for i := column + 1; i < n; i++ {
			if math.Abs(a[i][column]) > math.Abs(a[pivot][column]) {
				pivot = i
			}
		}
		if !(math.Abs(a[pivot][column]) > 1e-150) {
			return false
		}
		scale := 1 / a[pivot][column]
		for j := range n {
			a[pivot][j], a[column][j] = a[column][j], a[pivot][j]*scale
			inverse[pivot][j], inverse[column][j] = inverse[column][j], inverse[pivot][j]*scale
		}
		for i := range n {
			if factor := a[i][column]; i != column {
				for j := range n {
					a[i][j] -= factor * a[column][j]
					inverse[i][j] -= factor * inverse[column][j]
				}
			}
		}
	}
	return true
}
