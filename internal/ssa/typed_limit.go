package ssa

import (
	"fmt"
	"math"

	"waggle/internal/model"
	"waggle/internal/ssa/compile"
)

// TypedEventCost is about what an event of a typed model costs, in events of a built-in model with two options.
func TypedEventCost(network *model.Network) float64 { return compile.Cost(network) }

// MostTypedCost is the cap on the events of one realization of a typed model, times their TypedEventCost.
const MostTypedCost = 2e9

// float64Steps is how many events one step in float64 counts as.
const float64Steps = 32

// EventLimitError is a realization that passed the cap on events, or was about to within its bin.
type EventLimitError struct {
	Realization int
	Time        float64
	Limit       float64
}

func (e *EventLimitError) Error() string {
	return fmt.Sprintf("realization %d needs more than the %.2g events that one of this model may have, "+
		"and was stopped at t = %.6g; lower t_max, swarm_size or the fastest rates", e.Realization, e.Limit, e.Time)
}

// work counts a realization's events, to within clockSteps in each window.
type work struct{ total, inBin float64 }

type eventLimit struct {
	most float64
	// A burst of events is over once it has moved every agent a few times. After so many in one bin, the pace is taken
	// to last, so that a hopeless realization fails in seconds.
	burst float64
}

func newEventLimit(network *model.Network) eventLimit {
	most := math.Round(MostTypedCost / TypedEventCost(network))
	return eventLimit{most: most, burst: most/256 + float64(8*network.Size)}
}

// charge counts events, and reports whether the realization may go on. At its pace, so many more lie ahead in the bin.
func (limit eventLimit) charge(w *work, events, ahead float64) bool {
	w.total += events
	w.inBin += events
	return w.total <= limit.most && (w.inBin <= limit.burst || ahead <= limit.most)
}

func (limit eventLimit) exceeded(realization int, t float64) error {
	return &EventLimitError{Realization: realization, Time: t, Limit: limit.most}
}
