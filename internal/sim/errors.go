package sim

import "fmt"

// The warnings of a realization that cannot go on.
const (
	BadRate = "bad_rate" // a rate is negative, infinite or not a number
	NoRoom  = "no_room"  // the spacing left no room for an agent
)

// RealizationError is a realization that cannot go on, so that its cell has no values. The sweep does not fail: the
// cell's row gets a warning, with the text of the cause as its detail.
type RealizationError struct {
	Realization int
	Warning     string // BadRate, or the code of another warning in the catalogue of package measure
	Cause       error  // in the simulator's own words. Its text is not empty
}

func (e *RealizationError) Error() string { return e.Cause.Error() }

func (e *RealizationError) Unwrap() error { return e.Cause }

// EventLimitError is a realization that passed the cap on events, or was about to within its bin. It fails the sweep,
// since it would come again at every attempt.
type EventLimitError struct {
	Realization int
	Time        float64
	Limit       float64
}

func (e *EventLimitError) Error() string {
	return fmt.Sprintf("realization %d needs more than the %.2g events that one of this model may have, "+
		"and was stopped at t = %.6g; lower t_max, swarm_size or the fastest rates", e.Realization, e.Limit, e.Time)
}
