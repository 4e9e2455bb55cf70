package ensemble

import (
	"math"
	"slices"

	"waggle/internal/measure"
)

// stopsAtOutcome reports whether realizations stop at the quorum or at a condition, which leaves no plateau.
func (x Experiment) stopsAtOutcome() bool { return x.StopAtQuorum || x.Conditions.CanStop() }

// readConditions copies a lane's first times to an outcome that has its decision, and returns when the lane ended.
func (e *Ensemble) readConditions(lane int, o *outcome) (end float64) {
	o.Reached, end = slices.Clone(e.simulator.Reached(lane)), e.Duration
	if o.Stopped = e.StopAtQuorum && o.Decided; o.Stopped {
		_, end, _ = e.simulator.Decision(lane)
	}
	for i, t := range o.Reached {
		if e.Conditions.Stops[i] && !math.IsNaN(t) {
			o.Stopped, end = true, t
		}
	}
	return end
}

// observeEnd gives an outcome what is observed in the counts at which its lane ended.
func (e *Ensemble) observeEnd(lane int, o *outcome, end float64) {
	o.Observed = make([]measure.Observation, e.layout.Observables)
	e.observer.load(e.simulator, end)
	e.observer.seeLane(lane, o)
}

// awaitsNothing reports whether a realization has its decision and has met every condition, so that the rest of it
// could change none of their measures.
func (e *Ensemble) awaitsNothing(o *outcome) bool {
	return (o.Decided || !e.layout.HasQuorum) && !slices.ContainsFunc(o.Reached, math.IsNaN)
}
