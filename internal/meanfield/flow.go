package meanfield

import (
	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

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
