package meanfield

import (
	"context"

	"waggle/internal/model"
)

// ReachableFixedPoints is FixedPoints among the states that the swarm can reach from its start. An option that nobody
// can enter stays empty, and a point is not unstable for the reason that agents on that option would multiply.
func ReachableFixedPoints(ctx context.Context, n *model.Network, effort Effort) (Set, error) {
	if n.FourRates == nil {
		return FixedPoints(ctx, n.Reachable(), effort)
	}
	system, entered := enteredOptions(*n.FourRates, n.MostAtStart()[1:])
	if len(entered) == 0 {
		return Set{Points: []Point{motionless(Point{F: make([]float64, n.Options())})}}, ctx.Err()
	}
	set, err := solve(ctx, fourRates{System: system, ctx: ctx}, effort)
	for i, p := range set.Points {
		set.Points[i].F = make([]float64, n.Options())
		for place, option := range entered {
			set.Points[i].F[option] = p.F[place]
		}
	}
	return set, err
}

// enteredOptions returns the system of the options that have agents at the start or are discovered, and their indices.
func enteredOptions(s model.System, start []int) (part model.System, entered []int) {
	part.Response = s.Response
	signals := 0.0 // that the empty options send, if σ(0) is not 0
	for i, o := range s.Options {
		if o.Discovery > 0 || start[i] > 0 {
			part.Options, entered = append(part.Options, o), append(entered, i)
		} else {
			signals += o.Inhibition * s.Response.At(0)
		}
	}
	for i := range part.Options {
		part.Options[i].Abandonment += signals
	}
	return part, entered
}
