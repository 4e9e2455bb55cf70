package meanfield

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

// fourRateFlow is the flow of a built-in model. Its variables are the options' fractions.
type fourRateFlow struct {
	system model.System
	// twin is the first option with the same rates and start. Twins stay equal;
	// rounding would otherwise break a tie that the equations keep for ever.
	twin []int
	// occupied has a bit for each option that has had agents. It never quite empties
	// again, and rounding must not take it back and forth over a sigmoid's jump at 0.
	occupied uint
}

func newFourRateFlow(s model.System, start []float64) *fourRateFlow {
	f := &fourRateFlow{system: s}
	for i := range start {
		first := 0
		for s.Options[first] != s.Options[i] || start[first] != start[i] {
			first++
		}
		f.twin = append(f.twin, first)
	}
	return f
}

func (f *fourRateFlow) prepare(context.Context) error { return nil }

func (f *fourRateFlow) begin(t float64, x, v []float64, byState *mat.Dense, _ []float64) {
	for i, o := range f.system.Options {
		if x[i] > 0 || o.Discovery*uncommitted(x) > 0 {
			f.occupied |= 1 << i
		}
	}
	f.velocity(t, x, v)
	jacobian(f.system, x, byState)
}

func (f *fourRateFlow) velocity(_ float64, x, v []float64) float64 {
	return velocity(f.system, x, f.occupied, v)
}

func (f *fourRateFlow) reach(_, h float64) float64 { return h }

func (f *fourRateFlow) accept(_ float64, x, next []float64) error {
	for i, o := range f.system.Options {
		if o.Discovery > 0 || x[i] > 0 {
			x[i] = max(next[f.twin[i]], 0)
		}
	}
	if total := floats.Sum(x); total > 1 {
		floats.Scale(1/total, x)
	}
	return nil
}

func (f *fourRateFlow) states(x []float64) []float64 {
	return slices.Concat([]float64{max(0, 1-floats.Sum(x))}, x)
}

// velocity sets out to df/dt at f, and returns the events per agent and unit of time.
// The options with a bit in occupied count as above a sigmoid's jump at f = 0.
func velocity(s model.System, f []float64, occupied uint, out []float64) (activity float64) {
	var sigma vector
	for i := range f {
		if sigma[i] = s.Response.At(0); occupied>>i&1 == 1 {
			sigma[i], _ = s.Response.Continuous(max(f[i], 0))
		}
	}
	f0 := uncommitted(f)
	for i, o := range s.Options {
		gain, loss := f0*(o.Discovery+o.Recruitment*f[i]), f[i]*leaveRate(s.Options, &sigma, i)
		out[i] = gain - loss
		activity += gain + loss
	}
	return activity
}

// jacobian sets out to the derivative of velocity. At f = 0 it takes σ's slope from the right.
func jacobian(s model.System, f []float64, out *mat.Dense) {
	var sigma, slope vector
	for i := range f {
		sigma[i] = s.Response.At(f[i])
		_, slope[i] = s.Response.Continuous(f[i])
	}
	f0 := uncommitted(f)
	for i, o := range s.Options {
		commit := o.Discovery + o.Recruitment*f[i]
		for j, rival := range s.Options {
			out.Set(i, j, -commit-f[i]*rival.Inhibition*slope[j])
		}
		out.Set(i, i, o.Recruitment*f0-commit-leaveRate(s.Options, &sigma, i))
	}
}
