package measure

import (
	"math"
	"slices"

	"waggle/internal/model"
	"waggle/internal/space"
)

// Outcome is what one realization contributes to the measures.
type Outcome struct {
	Realization int

	LeadBins     [model.MaxOptions]uint64 // plateau bins that each option leads
	BestBins     uint64                   // plateau bins that a best option leads
	BestFraction float64                  // the leader's fraction, summed over those bins
	BestSquares  float64                  // its square, summed likewise
	EmptyBins    uint64                   // plateau bins at whose end nobody is committed
	SettlingBins ByRule[uint64]           // the bins in which the populations settled, summed over those that count
	Late         bool                     // a population settled only on the plateau
	Deadlocked   bool                     // in most plateau bins some agents are committed, and no lead is clear
	Switched     bool                     // two options each had a clear lead on the plateau
	ChangedMind  bool                     // two options each had a clear lead, at any time

	Drifts []Drift // by state, in a model with no options

	Decided  bool
	Decision Decision
	Observed []Observation
	Reached  []float64 // by condition, the first time at which it held, or NaN
	Stopped  bool      // in a cell with conditions, by one of them or by the quorum

	Structure space.Structure // at the end, in space

	SteadyState *SteadyState // at which the realization stopped, or nil
}

// Decision is how a realization reached the quorum.
type Decision struct {
	Option  int     // from 0
	Correct bool    // the option is a best one
	Time    float64 // since the quorum opened
}

// Realization is one realization's values of the measures. Those of a cell average to its summary, and one that does
// not exist is NaN.
type Realization struct {
	Index      int
	PBest, TSS float64
	Leader     int       // the option, from 1, that led the most plateau bins, or 0 if none led any
	Decision   int       // the option, from 1, that reached the quorum, or 0
	TQuorum    float64   // since the quorum opened
	Observed   []float64 // the means over the plateau, or the values at the stop
	Reached    []float64 // as in Outcome
}

// Values gives an outcome in the units of the measures.
func (o *Outcome) Values(s Settings, l Layout, rule Rule) Realization {
	r := Realization{Index: o.Realization, PBest: math.NaN(), TSS: math.NaN(), TQuorum: math.NaN()}
	if l.HasPlateau {
		r.PBest = float64(o.BestBins) / float64(s.PlateauBins)
		r.TSS = float64(o.SettlingBins[rule.settling()]) * s.BinWidth() / float64(max(l.Settling, 1))
		if most := slices.Max(o.LeadBins[:]); most > 0 {
			r.Leader = slices.Index(o.LeadBins[:], most) + 1
		}
	}
	if o.Decided {
		r.Decision = o.Decision.Option + 1
		r.TQuorum = o.Decision.Time
	}
	r.Reached = o.Reached
	for _, seen := range o.Observed {
		r.Observed = append(r.Observed, seen.value())
	}
	return r
}
