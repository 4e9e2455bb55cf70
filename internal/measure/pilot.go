package measure

import (
	"context"
	"math"
	"slices"

	"waggle/internal/ssa"
)

// A swarm that has settled on a state that it will not leave forgets how it got there. Its plateau is then
// independent of its arrival, so another realization's plateau on that state serves as well as its own.
//
// The first realizations of each block are its pilots, which run to the end. A home is a state that they show to be
// kept, and the pilots that end there are its lenders. Every other realization is judged against one lender of each
// home. It stops on arriving at one, and borrows that lender's plateau. One that arrives at none runs to the end.
const (
	blockSize     = 1 << 14
	pilotsInBlock = 2 * ssa.Lanes
	fewestLenders = 4

	// safeRetreat is how much of the way to the point of no return a home's pilots may ever go. Over a barrier shaped
	// like a cubic, 0.6 of the way is what they reach where about one run in 10⁴ leaves.
	safeRetreat = 0.6
	// atHome is how many times w each population may be from m when a realization stops.
	atHome = 4
)

// Pilots is what the full runs of a block have shown. It does not change, so ensembles can share it.
type Pilots struct {
	outcomes []outcome
	homes    []*home
	patience int // the bins after which a realization that has not stopped is taken never to
}

// PilotMemory keeps the pilots of one cell by block. Recall returns nil for those that it does not have.
type PilotMemory interface {
	Recall(block int) *Pilots
	Remember(block int, p *Pilots)
}

// home is a state on which one option leads for good.
type home struct {
	block, option int
	lenders       []*lender
	errors        lenderErrors
}

// lender is a pilot that ended at a home.
type lender struct {
	*outcome
	trace           *trace // until the pilots are studied
	lane            int
	mean, deviation []float64 // m and w, by population
	targets         []target
	home            []interval
}

// canStopEarly leaves out rates that move any state in time, and traces too long to keep those of all pilots.
func (e *Ensemble) canStopEarly() bool {
	return !e.layout.dependsOnTime && Together(e.Bins, e.layout.options) == ssa.Lanes
}

func (e *Ensemble) pilotsOf(ctx context.Context, block int) (*Pilots, error) {
	if e.Pilots != nil {
		if p := e.Pilots.Recall(block); p != nil {
			return p, nil
		}
	}
	p := &Pilots{outcomes: make([]outcome, 0, pilotsInBlock)}
	var traces []*trace
	for len(p.outcomes) < pilotsInBlock {
		t := &trace{Settings: e.Settings, size: e.trace.size, populations: e.trace.populations}
		realizations, histograms := make([]int, ssa.Lanes), make([]*Histogram, ssa.Lanes)
		for lane := range realizations {
			realizations[lane] = block*blockSize + len(p.outcomes) + lane
			histograms[lane] = NewHistogram(t.size, e.layout.options)
		}
		outcomes, err := e.runSet(ctx, t, realizations, histograms)
		if err != nil {
			return nil, err
		}
		for lane := range outcomes {
			outcomes[lane].plateau = histograms[lane].sparse()
		}
		p.outcomes, traces = append(p.outcomes, outcomes...), append(traces, t)
	}
	e.study(p, block, traces)
	if e.Pilots != nil {
		e.Pilots.Remember(block, p)
	}
	return p, nil
}

// study finds the homes of pilots that have run.
func (e *Ensemble) study(p *Pilots, block int, traces []*trace) {
	for option, lenders := range e.candidates(p, traces) {
		if len(lenders) >= fewestLenders && alike(lenders) && isKept(option, lenders, traces) {
			h := &home{block: block, option: option, lenders: lenders}
			h.errors = e.errorsOf(lenders)
			p.homes = append(p.homes, h)
			for _, l := range lenders {
				p.patience = max(p.patience, 2*l.settlement.last)
			}
		}
		for _, l := range lenders {
			l.trace = nil
		}
	}
	p.patience = min(p.patience, e.plateauStart())
}

// candidates lists, by option, the pilots that settled in time and whose whole plateau the option led.
func (e *Ensemble) candidates(p *Pilots, traces []*trace) [][]*lender {
	byOption := make([][]*lender, e.layout.options)
	for set, t := range traces {
		plateaus := make([]levels, t.populations)
		for population := range plateaus {
			plateaus[population] = t.levels(population)
		}
		for lane := range t.lanes {
			l := &lender{outcome: &p.outcomes[set*ssa.Lanes+lane], trace: t, lane: lane}
			option := slices.Index(l.leadership.bins[:], uint64(t.PlateauBins))
			if option < 0 || l.late {
				continue
			}
			for i := range plateaus {
				m, w := plateaus[i].mean[lane], plateaus[i].deviation[lane]
				l.mean, l.deviation = append(l.mean, m), append(l.deviation, w)
				l.targets = append(l.targets, t.target(m, w))
				l.home = append(l.home, around(m, atHome*w).withEnds())
			}
			byOption[option] = append(byOption[option], l)
		}
	}
	return byOption
}

// meanOver averages a value of the lenders.
func meanOver(lenders []*lender, value func(*lender) float64) (mean float64) {
	for _, l := range lenders {
		mean += value(l)
	}
	return mean / float64(len(lenders))
}

// alike reports whether the lenders ended on one and the same state.
func alike(lenders []*lender) bool {
	for population := range lenders[0].mean {
		m := meanOver(lenders, func(l *lender) float64 { return l.mean[population] })
		w := meanOver(lenders, func(l *lender) float64 { return l.deviation[population] })
		for _, l := range lenders {
			if math.Abs(l.mean[population]-m) > max(1, farDeviation*w) {
				return false
			}
		}
	}
	return true
}

// isKept reports whether swarms keep the clear lead that an option has in its lenders.
//
// That no pilot lost it is too weak a test: where one run in 200 does, half of all blocks would pass. So it compares
// how far the lead ever fell back with the way to the point of no return, which is the largest lead that the option had
// in a pilot that it then lost.
func isKept(option int, lenders []*lender, traces []*trace) bool {
	usual := float32(meanOver(lenders, func(l *lender) float64 {
		rivals := slices.Delete(slices.Clone(l.mean[1:]), option, option+1)
		return l.mean[option+1] - slices.Max(rivals)
	}))
	lowest, noReturn := usual, float32(0)
	for _, t := range traces {
		var lead, highest ssa.Row
		for bin := range t.Bins {
			t.lead(bin, option, &lead)
			for lane, agents := range &lead {
				if agents > highest[lane] {
					highest[lane] = agents
				} else if agents < lowest && highest[lane] >= usual {
					lowest = agents
				}
			}
		}
		for lane, atTheEnd := range &lead {
			if atTheEnd <= 0 {
				noReturn = max(noReturn, highest[lane])
			}
		}
	}
	isClear := clearLead*usual > float32(traces[0].size)
	return isClear && noReturn < usual && usual-lowest <= safeRetreat*(usual-noReturn)
}

// lead gives the agents by which an option is ahead of its strongest rival in a bin of a trace that has all lanes.
func (t *trace) lead(bin, option int, lead *ssa.Row) {
	var strongest, second ssa.Row
	for rival := range t.populations - 1 {
		if rival != option {
			rank(&strongest, &second, (*ssa.Row)(t.row(bin, rival+1)))
		}
	}
	for lane, agents := range (*ssa.Row)(t.row(bin, option+1)) {
		lead[lane] = agents - strongest[lane]
	}
}
