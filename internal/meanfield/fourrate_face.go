package meanfield

import (
	"math"
	"slices"

	"waggle/internal/model"
)

// vector has a fraction for each option of a face.
type vector [model.MaxOptions]float64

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

	jacobian, spread, inverse square // scratch
}

func newFace(s model.System, members []int) *face {
	n := len(members)
	f := &face{members: members, response: s.Response, jacobian: newSquare(n), spread: newSquare(n), inverse: newSquare(n)}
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

// newton polishes x until its residual is rounding error.
func (f *face) newton(x vector) (root, bool) {
	n := len(f.options)
	for range 60 {
		residual, noise := f.linearize(&x)
		solved := true
		for i := range n {
			solved = solved && math.Abs(residual[i]) <= noise[i]
		}
		if !f.jacobian.invert(f.inverse) {
			return root{x: slices.Clone(x[:n]), blur: unbounded(n)}, solved
		}
		if solved {
			return root{x: slices.Clone(x[:n]), blur: f.inverse.blur(noise[:n])}, true
		}
		for i, row := range f.inverse {
			step := 0.0
			for j, entry := range row {
				step += entry * residual[j]
			}
			x[i] = min(max(x[i]-step, 0), 1)
		}
	}
	return root{}, false
}

// embed gives a root on the face a fraction for each of the system's options.
func (f *face) embed(r root, options int) root {
	whole := root{x: make([]float64, options), blur: make([]float64, options)}
	for i, member := range f.members {
		whole.x[member], whole.blur[member] = r.x[i], r.blur[i]
	}
	return whole
}
