package measure

import (
	"math"
	"slices"
)

// outcome is what one realization contributes to the measures.
type outcome struct {
	realization int

	leadership   leadership
	bestBins     uint64  // plateau bins that a best option leads
	bestFraction float64 // the leader's fraction, summed over those bins
	bestSquares  float64 // its square, summed likewise
	emptyBins    uint64  // plateau bins at whose end nobody is committed
	settlement   settlement
	late         bool // a population settled only on the plateau
	deadlocked   bool // in most plateau bins some agents are committed, and no option has a clear lead
	changedMind  bool // two options each had a clear lead, at any time

	decided  bool
	decision decision
	observed []observation

	plateau     *plateau     // of a pilot, or of a stopped run's reference; else it is already in the histogram
	steadyState *steadyState // at which the realization stopped, or nil
}

// creditBest sums up the part of the plateau that the best options led.
func (o *outcome) creditBest(best []bool, size int) {
	var agents, squares float64
	for option, isBest := range best {
		if isBest {
			o.bestBins += o.leadership.bins[option]
			agents += o.leadership.agents[option]
			squares += o.leadership.squares[option]
		}
	}
	o.bestFraction = agents / float64(size)
	o.bestSquares = squares / (float64(size) * float64(size))
}

// Realization is one realization's values of the measures. Those of a cell average to its summary, and one that does
// not exist is NaN.
type Realization struct {
	Index      int
	PBest, TSS float64
	Leader     int       // the option, from 1, that led the most plateau bins, or 0 if none led any
	Decision   int       // the option, from 1, that reached the quorum, or 0
	TQuorum    float64   // since the quorum opened
	Observed   []float64 // the means over the plateau
}

func (o *outcome) values(s Settings, l layout, rule Rule) Realization {
	r := Realization{Index: o.realization, PBest: math.NaN(), TSS: math.NaN(), TQuorum: math.NaN()}
	if l.hasPlateau {
		r.PBest = float64(o.bestBins) / float64(s.PlateauBins)
		r.TSS = float64(o.settlement.bins[rule.settling()]) * s.BinWidth() / float64(max(l.settling, 1))
		if most := slices.Max(o.leadership.bins[:]); most > 0 {
			r.Leader = slices.Index(o.leadership.bins[:], most) + 1
		}
	}
	if o.decided {
		r.Decision = o.decision.option + 1
		r.TQuorum = o.decision.time
	}
	for _, seen := range o.observed {
		r.Observed = append(r.Observed, seen.value())
	}
	return r
}
