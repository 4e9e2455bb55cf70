package master

import (
	"context"
	"errors"

	"waggle/internal/model"
)

const (
	// MaxBytes is the most memory that one problem may take.
	MaxBytes = 2 << 30
	// MaxTransientWork limits the jumps of the chain times the ticks that it takes to get to the quorum's After.
	MaxTransientWork = 1e11
)

// Size is what a problem takes.
type Size struct {
	States      float64
	Bytes       float64 // at the peak
	Nanoseconds float64 // of one core, roughly
	// TransientWork is what MaxTransientWork limits.
	TransientWork float64
}

// Fits reports whether the problem is within the limits.
func (s Size) Fits() bool { return s.Bytes <= MaxBytes && s.TransientWork <= MaxTransientWork }

// The bytes and nanoseconds of each thing that the solver holds or does. Those of states and jumps allow for the
// garbage of growing slices and maps.
const (
	fixedBytes  = 1 << 20
	stateBytes  = 440
	countBytes  = 3 // of a key
	jumpBytes   = 64
	numberBytes = 16

	jumpNanoseconds    = 600
	numberNanoseconds  = 50
	productNanoseconds = 0.6
	tickNanoseconds    = 4 // for each jump
)

func sizeOf(n *model.Network, states, jumps, numbers, products float64) Size {
	distribution := float64(8 * (n.Size + 1) * (len(n.Committed) + 1))
	lists := states*float64(stateBytes+countBytes*len(n.States)) + jumps*jumpBytes
	return Size{
		States:      states,
		Bytes:       fixedBytes + distribution + lists + numbers*numberBytes,
		Nanoseconds: jumps*jumpNanoseconds + numbers*numberNanoseconds + products*productNanoseconds,
	}
}

// size is that of an elimination whose plan is known.
func (s *space) size(p *plan) Size {
	return sizeOf(s.network, float64(s.states()), float64(len(s.rate)), float64(p.numbers()), p.products)
}

// mostStates is how many states fill so many bytes with their lists alone.
func mostStates(n *model.Network, bytes int64) int {
	return int(bytes / int64(stateBytes+countBytes*len(n.States)+jumpBytes*len(n.Transitions)))
}

// Estimate sizes a problem quickly, from its transitions alone. States is a bound, which is met if the agents
// of each caste can be spread over its states in every way. The bytes come from how nested dissection fills such a
// lattice, with a margin.
func Estimate(p Problem) Size {
	l := latticeOf(p.Network)
	jumps := l.states * float64(l.transitions)
	numbers, products := l.fill()
	size := sizeOf(p.Network, l.states, jumps, numbers, products)
	return size.withPassages(p, jumps, func() float64 { return fastest(p.Network, l) })
}

// Measure sizes a problem by listing its states and planning their elimination, for a swarm whose rates keep it in a
// small part of its lattice. A swarm with a bad rate takes next to nothing. The error is the context's, or ErrTooLarge
// if there are over maxStates states, or their lists alone would take over maxBytes.
func Measure(ctx context.Context, p Problem, maxStates int, maxBytes int64) (Size, error) {
	space, err := explore(ctx, p.Network, min(maxStates, mostStates(p.Network, maxBytes)), p.ending())
	if _, isBadRate := errors.AsType[*model.BadRateError](err); isBadRate {
		return Size{}, nil
	} else if err != nil {
		return Size{}, err
	}
	plan, err := newPlan(ctx, space.chain)
	if err != nil {
		return Size{}, err
	}
	fastestRate := func() float64 { return largest(space.leavingRates()).float() }
	return space.size(plan).withPassages(p, float64(len(space.rate)), fastestRate), nil
}

// withPassages adds an elimination for each condition and for the quorum, and the ticks until that counts.
func (s Size) withPassages(p Problem, jumps float64, fastestRate func() float64) Size {
	elimination := s.Nanoseconds
	s.Nanoseconds += float64(p.Conditions.Count()) * elimination
	if p.Quorum == nil {
		return s
	}
	if p.Quorum.After > 0 {
		toFarthestState := min(s.States, 2*float64(p.Network.Size))
		s.TransientWork = jumps * (p.Quorum.After*tickMargin*fastestRate() + toFarthestState)
	}
	s.Nanoseconds = s.Nanoseconds + elimination + s.TransientWork*tickNanoseconds
	return s
}
