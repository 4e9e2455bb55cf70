package meanfield

import (
	"slices"

	"waggle/internal/model"
)

// Region is what the stable points of a swarm amount to.
type Region string

// The regions.
const (
	Deadlock         Region = "deadlock"           // one stable point, with no clear lead
	BestWins         Region = "best_wins"          // one, at which a best option leads clearly
	OtherWins        Region = "other_wins"         // one, at which another does
	Bistable         Region = "bistable"           // two
	Multistable      Region = "multistable"        // more
	DeadlockOrWinner Region = "deadlock_or_winner" // several, of which one is a tie and another has a clear lead
	Empty            Region = "empty"              // one, at which nobody is committed
	Monostable       Region = "monostable"         // one, in a model with no options
	DiesOut          Region = "dies_out"           // likewise, at which a state that can change is empty
	NoStablePoint    Region = "no_stable_point"
	Unknown          Region = "unknown" // none was found, by a search that was not complete
)

// ClearLead is the share of the swarm by which a winner is ahead, as in the measures of a simulation.
const ClearLead = 0.2

// RegionOfStates names the set of a network with no options.
func (s Set) RegionOfStates(n *model.Network) Region {
	stable := s.stable()
	if len(stable) != 1 {
		return s.regionByCount(len(stable))
	}
	for state, fraction := range stable[0].States {
		if fraction == 0 && n.Changes(state) {
			return DiesOut
		}
	}
	return Monostable
}

func (s Set) stable() []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !p.Stable() })
}

// regionByCount names a set with no stable point, or with several.
func (s Set) regionByCount(stable int) Region {
	switch {
	case stable == 0 && s.Gap != "":
		return Unknown
	case stable == 0:
		return NoStablePoint
	case stable == 2:
		return Bistable
	}
	return Multistable
}

// Region names the set, given the best options.
func (s Set) Region(best []bool) Region {
	stable := s.stable()
	var leads []float64
	for _, p := range stable {
		sorted := slices.Sorted(slices.Values(p.F))
		leads = append(leads, sorted[len(sorted)-1]-sorted[len(sorted)-2])
	}
	switch {
	case len(stable) > 1 && slices.Min(leads) < 1e-6 && slices.Max(leads) > ClearLead:
		return DeadlockOrWinner
	case len(stable) != 1:
		return s.regionByCount(len(stable))
	case slices.Max(stable[0].F) == 0:
		return Empty
	case leads[0] <= ClearLead:
		return Deadlock
	case stable[0].ledBy(best):
		return BestWins
	}
	return OtherWins
}
