package compute

import (
	"cmp"
	"context"
	"errors"
	"math"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/method/simulated"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// A trial is a set of pilot runs of one length. Trials grow geometrically, so all of a search cost about as much as two
// at the length that it finds. Its limits are in units of cost and not of time, so that every machine chooses alike.

const (
	// Pilots is the number of realizations of a trial.
	Pilots = 64

	mostTrials = 24
	trialBins  = 200 // unless the settling time calls for more
	fewestBins = 20
	// binsInTime is how many bins the measured time gets. A trial with fewer than resolvingBins in it cannot tell it.
	binsInTime, resolvingBins = 20, 10
	// overlong is how many times longer than needed a first trial must be for a shorter one to be tried.
	overlong = 25

	// mostTrialCost, of the order of a minute, ends a search that is getting somewhere.
	mostTrialCost = 3e10
	// mostBlindCost, a fraction of a second, and mostBlindTrials end one in which nothing shows that a longer run helps.
	mostBlindCost, mostBlindTrials = 4e8, 7
	// mostRestlessTrials ends one in which the swarm keeps changing its mind.
	mostRestlessTrials = 5
)

// search finds the length of one cell.
type search struct {
	cell      design.Cell
	kernel    mixed.Kernel
	memory    int64
	allowance float64 // the cost that is left. A search that runs out gives the length that it would try next
	events    uint64

	attractors *measure.Attractors
	lengthened bool
	// watchPlateau lets runs go on past a quorum that none reached, which costs no more, and shows if they are on the way.
	watchPlateau bool
	trials       [outlooks]int
	// fallback is the length to settle for if no longer one will do. leastLate is the late share of a restless one.
	fallback  spec.Length
	leastLate float64
}

func (s *search) find(ctx context.Context) (spec.Length, error) {
	length := Guess(ctx, s.cell)
	for range mostTrials {
		cost, err := s.costOf(ctx, length)
		if s.allowance -= cost; err != nil || s.allowance < 0 || math.IsInf(cost, 1) {
			return cmp.Or(s.fallback, length), err
		}
		seen, err := s.try(ctx, length)
		if _, tooMany := errors.AsType[*sim.EventLimitError](err); tooMany || err == nil && seen.broke {
			return cmp.Or(s.fallback, length), nil // the sweep itself says what is wrong
		} else if err != nil {
			return length, err
		}
		next, done, err := s.step(ctx, seen)
		if done || err != nil {
			return next, err
		}
		length = next
	}
	return cmp.Or(s.fallback, length), nil
}

// costOf is that of a trial, or infinite if a realization is past the limit.
func (s *search) costOf(ctx context.Context, length spec.Length) (float64, error) {
	cost, err := MethodOf(s.cell).Cost(ctx, s.cell.WithLength(length))
	if cost.Refusal != nil {
		return math.Inf(1), err
	}
	return cost.Of(method.Range{Count: Pilots}), err
}

func (s *search) try(ctx context.Context, length spec.Length) (seen trial, err error) {
	seen.cell = s.cell.WithLength(length)
	c := seen.cell
	if s.watchPlateau {
		c.Until, c.Stops = spec.UntilTMax, nil
	}
	if err := checkMemory(ctx, c, s.memory); err != nil {
		return seen, err
	}
	if s.attractors == nil {
		if s.attractors, err = findAttractors(ctx, c); err != nil {
			return seen, err
		}
	}
	tally, events, err := simulated.Trial(ctx, c, s.kernel, Pilots)
	if s.events += events; err != nil {
		return seen, err
	}
	reading := ReadingOf(c, measure.Fluctuation)
	reading.Attractors = *s.attractors
	seen.Summary, seen.broke = tally.Summarize(reading), tally.Failure() != nil
	return seen, nil
}

// step gives the length to try after a trial, or the one that the search ends with.
func (s *search) step(ctx context.Context, seen trial) (next spec.Length, done bool, err error) {
	now := seen.cell.Length
	wanted, outlook := seen.outlook()
	if !s.cell.AutoTMax {
		wanted, outlook = now.TMax, sufficient
	}
	if outlook == sufficient && !s.lengthened && s.cell.Traits.HasPlateau && wanted > 0 && now.TMax > overlong*wanted {
		if shorter := seen.lengthFor(2 * wanted); shorter.TMax < now.TMax && s.trials[sufficient] < 2 {
			s.trials[sufficient]++
			return shorter, false, nil
		}
	}
	kept := seen.lengthFor(max(now.TMax, seen.neededTime()))
	if outlook == sufficient {
		if finer := seen.lengthFor(now.TMax); seen.isCoarse() && finer.BinWidth < now.BinWidth {
			return finer, false, nil
		}
		return kept, true, nil
	}
	budget := s.noteSetback(seen, outlook, kept)
	next, s.lengthened = seen.lengthFor(wanted), true
	s.watchPlateau = s.cell.Until == spec.UntilQuorum && seen.Quorum.PDecided.Value == 0
	if cost, err := s.costOf(ctx, next); err != nil || cost > budget || next.TMax <= now.TMax {
		return cmp.Or(s.fallback, seen.lengthFor(now.TMax)), true, err
	}
	return next, false, nil
}

// noteSetback counts a trial that was too short, keeps its length if it is the best to fall back on, and gives the most
// that the next trial may cost.
func (s *search) noteSetback(seen trial, o outlook, kept spec.Length) (budget float64) {
	s.trials[o]++
	switch o {
	case deciding:
		s.fallback, s.leastLate = spec.Length{}, 0
	case restless:
		if s.fallback.TMax == 0 || seen.LateShare < s.leastLate {
			s.fallback, s.leastLate = seen.lengthFor(seen.cell.TMax), seen.LateShare
		}
		if s.trials[o] >= mostRestlessTrials {
			return 0
		}
	case lingering, blind:
		if s.fallback.TMax == 0 || s.leastLate > 0 {
			s.fallback, s.leastLate = kept, 0
		}
		const mostLingeringTrials = 2
		switch {
		case s.trials[lingering]+s.trials[blind] >= mostBlindTrials:
			return 0
		case o == blind || s.trials[o] > mostLingeringTrials:
			return mostBlindCost
		}
	}
	return mostTrialCost
}
