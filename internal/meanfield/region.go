package meanfield

import "slices"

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
	NoStablePoint    Region = "no_stable_point"
	Unknown          Region = "unknown" // none was found, by a search that was not complete
)

// ClearLead is the share of the swarm by which a winner is ahead, as in the measures of a simulation.
const ClearLead = 0.2

// Region names the set, given the best options.
func (s Set) Region(best []bool) Region {
	var stable []Point
	var leads []float64
	for _, p := range s.Points {
		if p.Stable() {
			sorted := slices.Sorted(slices.Values(p.F))
			stable, leads = append(stable, p), append(leads, sorted[len(sorted)-1]-sorted[len(sorted)-2])
		}
	}
	switch {
	case len(stable) == 0 && s.Gap != "":
		return Unknown
	case len(stable) == 0:
		return NoStablePoint
	case len(stable) > 1 && slices.Min(leads) < 1e-6 && slices.Max(leads) > ClearLead:
		return DeadlockOrWinner
	case len(stable) > 2:
		return Multistable
	case len(stable) == 2:
		return Bistable
	case slices.Max(stable[0].F) == 0:
		return Empty
	case leads[0] <= ClearLead:
		return Deadlock
	case stable[0].ledBy(best):
		return BestWins
	}
	return OtherWins
}
