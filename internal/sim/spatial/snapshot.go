package spatial

import (
	"cmp"
	"context"
	"math"
	"slices"

	"waggle/internal/sim"
	"waggle/internal/space"
)

// Snapshot is a realization at one time. It holds only until the function that it is given to returns.
type Snapshot struct {
	Time   float64
	States []uint8      // by agent
	World  *space.World // ask it for positions and links at Time, and at no other
}

// Watch simulates a realization again, and shows it at some rising times, none of which is past the last bin. Looking
// changes nothing, so it is the very realization that a cell's results count. Its error is that of visit, or as for a
// simulator's Advance.
func Watch(
	ctx context.Context, p sim.Process, seed uint64, realization int, times []float64, visit func(Snapshot) error,
) error {
	p.Quorum, p.StopAtQuorum, p.Conditions = nil, false, nil
	s := newSimulator(p, seed)
	if s.StartLane(0, realization); s.failure != nil {
		return s.explain(s.failure)
	}
	// A kernel works ahead of the events that it has entered, so the snapshots have their own states and floor.
	shown := Snapshot{States: slices.Clone(s.states), World: s.world.Twin()}
	var err error
	showBefore := func(t float64) {
		for ; len(times) > 0 && times[0] < t && err == nil; times = times[1:] {
			shown.Time = times[0]
			err = visit(shown)
		}
	}
	s.witness = func(c change, t float64) {
		showBefore(t)
		shown.States[c.agent] = c.to
	}
	for showBefore(math.SmallestNonzeroFloat64); len(times) > 0 && err == nil && s.bin < p.Bins; showBefore(s.now) {
		if failure := cmp.Or(s.Advance(ctx), ctx.Err()); failure != nil {
			return failure
		}
	}
	showBefore(math.Inf(1))
	return err
}
