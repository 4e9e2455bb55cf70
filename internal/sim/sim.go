// Package sim says what a simulator must do. Each simulator is a package below this one, and package ensemble runs any
// of them.
//
// The words used here and in those packages:
//
//   - A realization is one random history of a swarm. It depends on the process, the seed and its own index alone.
//   - A lane is a place for one realization. A set of lanes is a uint64 with a bit for each.
//   - A row is one number for each lane.
//   - A state is one of the model's states, such as A[1].
//   - A population is the uncommitted agents (0) or those on one option (1 to k). It may consist of several states.
//   - A bin is the time that one call of Advance covers.
package sim

import (
	"cmp"
	"context"
	"crypto/sha256"

	"waggle/internal/model"
	"waggle/internal/space"
)

// Process is a finite swarm, watched in equal bins of time.
type Process struct {
	Network  *model.Network
	Space    *space.Space // nil for a well-mixed swarm
	BinWidth float64
	Bins     int // the most that a realization is advanced by

	// Quorum, if not nil, is what a realization must reach to decide. It changes no path.
	Quorum *model.Quorum
	// StopAtQuorum stops each lane at its decision.
	StopAtQuorum bool
	// Conditions, if not nil, are watched for as well, and some may stop a lane. They change no path.
	Conditions *model.Conditions
}

// Simulator advances realizations of one process, a bin at a time. A new one has no lane running.
//
// A row that it returns holds until the next call that starts or advances a lane, and must not be changed. Its entries
// for lanes that have not been started mean nothing.
type Simulator interface {
	// Lanes is how many realizations it can hold at once, from 1 to the constant Lanes.
	Lanes() int
	// SetStream replaces the key that the random numbers come from, which is otherwise that of the process and the seed.
	SetStream(key [sha256.Size]byte)
	// StartLane puts a realization at t = 0 in one lane, whatever that held, and leaves the others as they are. A swarm
	// that starts with the quorum has its Decision at once.
	StartLane(lane, realization int)
	// StopLane ends a lane's realization. It keeps its counts and its Decision, and has no more events.
	StopLane(lane int)
	// Running is the set of lanes that are started, and have stopped neither by StopLane nor at the quorum or a condition.
	Running() uint64
	// Advance simulates the next bin in every running lane. Its error is a *RealizationError, an *EventLimitError or
	// the context's. After one, the lanes must be started anew.
	Advance(ctx context.Context) error

	// PopulationCounts is the number of agents in a population now. A lane that stopped at the quorum or a condition
	// has the counts of that instant.
	PopulationCounts(population int) *Row
	// PopulationMeans is the time-weighted mean of PopulationCounts over the last bin, in the lanes that ran through
	// all of it.
	PopulationMeans(population int) *Row
	// StateCounts is PopulationCounts for one of the model's states.
	StateCounts(state int) *Row
	// Decision returns the option, counted from 0, that first held the quorum in a lane, and when, counted from t = 0.
	// ok is false until there is one.
	Decision(lane int) (option int, t float64, ok bool)
	// Reached has, by condition, the first time at which it held in a lane, or NaN. The process must have conditions.
	Reached(lane int) []float64
	// Events is the number of events simulated so far, in all lanes.
	Events() uint64
}

// Spatial is the simulator of a process that has a Space.
type Spatial interface {
	Simulator
	// Structure says who hears whom in a lane now, or when it stopped at the quorum. Its groups are the populations.
	Structure(lane int) space.Structure
}

// FreeRunner is a simulator that is faster when its lanes need not wait for each other at the edge of every bin.
type FreeRunner interface {
	// AdvanceBy is the function of that name.
	AdvanceBy(ctx context.Context, bins int, see func(bin int)) error
}

// AdvanceBy simulates some bins in every running lane, and calls see for each, in order. In that call the counts and
// the means of those lanes are as after that bin, but all else may be ahead. After an error, bins may be left unseen.
func AdvanceBy(ctx context.Context, s Simulator, bins int, see func(bin int)) error {
	if free, ok := s.(FreeRunner); ok {
		return free.AdvanceBy(ctx, bins, see)
	}
	for bin := range bins {
		if err := cmp.Or(s.Advance(ctx), ctx.Err()); err != nil {
			return err
		}
		see(bin)
	}
	return nil
}

// StopAll stops every lane of a simulator.
func StopAll(s Simulator) {
	for lane := range EachLane(s.Running()) {
		s.StopLane(lane)
	}
}

// Duration is the time that all the bins cover.
func (p Process) Duration() float64 { return p.BinWidth * float64(p.Bins) }
