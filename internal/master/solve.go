package master

import (
	"context"
	"errors"
	"math"
	"runtime/debug"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// Problem is a swarm whose rates do not depend on time, and what to find out about it.
type Problem struct {
	Network  *model.Network
	Best     []bool        // by option
	Quorum   *model.Quorum // or nil
	Observed *expr.Graph   // or nil; its variables are those of the rates
	// Conditions may be nil. If they stop the swarm, its long run is where it stops. A quorum that stops it too must
	// count from the start.
	Conditions *model.Conditions
}

// Solution holds the measures of a problem. One that does not exist, or that a float64 cannot hold, is NaN.
type Solution struct {
	LongRun
	Decision Decision  // if the problem has a quorum
	Reached  []Passage // by condition

	States        int  // that the swarm can reach
	ClosedClasses int  // among them
	BeyondFloat64 bool // some measure is NaN for being too large or too small
	NotFinite     bool // some observed expression is not finite in a state that the swarm keeps coming back to
}

// ErrTooLarge is the error for a problem that needs more than MaxBytes, or far more than MaxTransientWork.
var ErrTooLarge = errors.New("the master equation is too large to solve")

// Solve solves a problem on one core. Its error is the context's, ErrTooLarge or a *model.BadRateError.
func Solve(ctx context.Context, p Problem) (*Solution, error) {
	s, err := newSolver(ctx, p)
	if err != nil {
		return nil, err
	}
	defer s.release()
	if err := s.solveLongRun(ctx); err != nil {
		return nil, err
	}
	if p.Quorum != nil {
		if err := s.solveQuorum(ctx); err != nil {
			return nil, err
		}
	}
	if p.Conditions != nil {
		if err := s.solveConditions(ctx); err != nil {
			return nil, err
		}
	}
	return s.solution, nil
}

type solver struct {
	Problem
	space    *space
	solution *Solution
	garbage  float64 // bytes that the last elimination left behind
}

func newSolver(ctx context.Context, p Problem) (*solver, error) {
	space, err := explore(ctx, p.Network, mostStates(p.Network, MaxBytes), p.ending())
	if err != nil {
		return nil, err
	}
	return &solver{Problem: p, space: space, solution: &Solution{States: space.states()}}, nil
}

// factorize eliminates the chain of the whole space or of a part of it, unless that would take too much memory.
func (s *solver) factorize(ctx context.Context, c *chain) (*factors, error) {
	p, err := newPlan(ctx, c)
	if err != nil {
		return nil, err
	}
	bytes := s.space.size(p).Bytes
	if bytes > MaxBytes {
		return nil, ErrTooLarge
	}
	s.garbage = bytes
	return factorize(ctx, p)
}

// release gives back the memory of a large elimination. Left to itself, Go would let the heap grow to twice the size
// before it collected any.
func (s *solver) release() {
	const worthCollecting = 64 << 20
	if s.garbage > worthCollecting {
		debug.FreeOSMemory()
	}
	s.garbage = 0
}

// float turns a measure into a float64, or into NaN if that would lose its digits.
func (s *solver) float(x wide) float64 {
	if !x.fits() {
		s.solution.BeyondFloat64 = true
		return math.NaN()
	}
	return x.float()
}

// probability is float for a sum that rounding may have lifted above 1.
func (s *solver) probability(x wide) float64 { return min(1, s.float(x)) }

func (s *solver) probabilities(all []wide) (out []float64) {
	for _, x := range all {
		out = append(out, s.probability(x))
	}
	return out
}

// ofBest sums what belongs to the best options.
func (s *solver) ofBest(byOption []wide) (total wide) {
	for option, x := range byOption {
		if s.Best[option] {
			total = total.plus(x)
		}
	}
	return total
}
