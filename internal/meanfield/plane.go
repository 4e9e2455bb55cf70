package meanfield

import (
	"context"
	"math"

	"waggle/internal/model"
)

// Plane gives the velocity of two options' fractions, and whether the swarm can be at them.
type Plane func(f1, f2 float64) (v1, v2 float64, possible bool)

// PlaneOf returns the flow of a swarm with two options, or nil if their fractions do not determine it.
// It also returns nil once the context has ended.
func PlaneOf(ctx context.Context, n *model.Network) Plane {
	if n.Options() != 2 || n.DependsOnTime() {
		return nil
	}
	if n.FourRates != nil {
		return func(f1, f2 float64) (v1, v2 float64, possible bool) {
			var v [2]float64
			velocity(*n.FourRates, []float64{f1, f2}, 0b11, v[:])
			return v[0], v[1], f1+f2 <= 1
		}
	}
	e := newTypedEquations(ctx, n)
	if len(e.free) != 2 || ctx.Err() != nil {
		return nil
	}
	// The options' fractions are offset + a·y.
	var offset [2]float64
	var a [2][2]float64
	for option, states := range n.Committed {
		for _, state := range states {
			offset[option] += e.offsets[state]
			for _, l := range e.follows[state] {
				a[option][l.free] += l.factor
			}
		}
	}
	determinant := a[0][0]*a[1][1] - a[0][1]*a[1][0]
	if math.Abs(determinant) < 1e-9 {
		return nil
	}
	return func(f1, f2 float64) (v1, v2 float64, possible bool) {
		f1, f2 = f1-offset[0], f2-offset[1]
		y := []float64{(a[1][1]*f1 - a[0][1]*f2) / determinant, (a[0][0]*f2 - a[1][0]*f1) / determinant}
		e.linearize(y, 0)
		v := e.residual
		return a[0][0]*v[0] + a[0][1]*v[1], a[1][0]*v[0] + a[1][1]*v[1], e.inSimplex(y)
	}
}
