package ensemble

import (
	"context"
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// A swarm that has come to a steady state forgets how it got there. Its plateau is then independent of its arrival, so
// another realization's plateau at that steady state serves as well as its own.
//
// The first realizations of each block are its pilots, which run to the end. Where enough of them end alike, and
// neither they (keepsLead) nor the probes (hasWayOut) show a way out, that is a steady state and they are its
// references. Every other realization is judged against one reference of each steady state. It stops on arriving at
// one, and takes that reference's plateau for its own. One that arrives at none runs to the end.
const (
	fewestReferences = 4

	// safeRetreat is how much of the way to the point of no return the pilots may ever go. Over a barrier shaped like
	// a cubic, 0.6 of the way is what they reach where about one run in 10⁴ leaves.
	safeRetreat = 0.6
	// arrivalDeviations is how many times w each population may be from m when a realization stops.
	arrivalDeviations = 4
)

// Pilots is what the full runs of a block have shown. It does not change, so ensembles can share it.
type Pilots struct {
	outcomes     []outcome
	steadyStates []*steadyState
	giveUpAfter  int // the bins after which a realization that has not stopped is taken never to
}

// PilotMemory keeps the pilots of one cell by block. Recall returns nil for those that it does not have.
type PilotMemory interface {
	Recall(block int) *Pilots
	Remember(block int, p *Pilots)
}

// steadyState is a level of the populations at which one option leads for good.
type steadyState struct {
	references   []*reference
	tallied      *measure.SteadyState // what the tallies keep of it
	span         *span                // of all the references' plateaus; nil if probes are skipped
	hiddenStates []int                // those that share their population with another
}

// reference is a pilot that ended at a steady state.
type reference struct {
	*outcome
	trace           *trace // until the pilots are studied
	span            *span  // likewise
	lane            int
	mean, deviation []float64 // m and w, by population
	targets         []target
	arrival         []interval // by population: where a realization may stop
}

// canStopEarly leaves out models with no option to lead, rates that depend on time, under which nothing is steady, and
// cells whose pilots' traces or spans would take too much memory. The pilots are studied in whole rows, so they need all
// the lanes.
func (e *Ensemble) canStopEarly() bool {
	return e.UntilSettled != nil && e.layout.Options > 0 && !e.layout.DependsOnTime &&
		min(e.simulator.Lanes(), Together(e.Bins, e.layout.Options)) == sim.Lanes &&
		(e.Rules.SkipsProbes || len(e.Network.States) <= mostProbedStates)
}

// pilotsOf runs and studies the pilots of a block, unless they are remembered.
func (e *Ensemble) pilotsOf(ctx context.Context, block int) (*Pilots, error) {
	memory := e.UntilSettled.Pilots
	if memory != nil {
		if p := memory.Recall(block); p != nil {
			return p, nil
		}
	}
	p := &Pilots{outcomes: make([]outcome, 0, measure.PilotsInBlock)}
	var traces []*trace
	var spans []*span // by pilot
	for len(p.outcomes) < measure.PilotsInBlock {
		t := &trace{Settings: e.Settings, size: e.trace.size, populations: e.trace.populations}
		realizations, histograms := make([]int, sim.Lanes), make([]*measure.Histogram, sim.Lanes)
		for lane := range realizations {
			realizations[lane] = block*measure.BlockSize + len(p.outcomes) + lane
			histograms[lane] = measure.NewHistogram(t.size, e.layout.Options)
			spans = append(spans, e.newSpan())
		}
		outcomes, err := e.runSet(ctx, t, realizations, histograms, spans[len(p.outcomes):])
		if err != nil {
			return nil, err
		}
		for lane := range outcomes {
			outcomes[lane].plateau = histograms[lane].Sparse()
		}
		p.outcomes, traces = append(p.outcomes, outcomes...), append(traces, t)
	}
	if err := e.findSteadyStates(ctx, p, block, traces, spans); err != nil {
		return nil, err
	}
	if memory != nil {
		memory.Remember(block, p)
	}
	return p, nil
}

// findSteadyStates completes pilots that have run.
func (e *Ensemble) findSteadyStates(ctx context.Context, p *Pilots, block int, traces []*trace, spans []*span) error {
	for option, references := range e.candidates(p, traces, spans) {
		if len(references) < fewestReferences || !alike(references) || !keepsLead(option, references, traces) {
			continue
		}
		steady := &steadyState{references: references}
		if !e.Rules.SkipsProbes {
			steady.span, steady.hiddenStates = joinSpans(references), hiddenStates(e.Network)
			leaves, err := e.hasWayOut(ctx, steady)
			if err != nil {
				return err
			}
			if leaves {
				continue
			}
		}
		steady.tallied = measure.NewSteadyState(block, option, e.compare(references))
		p.steadyStates = append(p.steadyStates, steady)
		for _, ref := range references {
			p.giveUpAfter = max(p.giveUpAfter, 2*ref.lastSettled)
			ref.trace, ref.span = nil, nil // so that remembered pilots stay small
		}
	}
	p.giveUpAfter = min(p.giveUpAfter, e.PlateauStart())
	return nil
}

// compare gives what differs between the references. For the settling times, it judges the same pilots against each
// reference in turn.
func (e *Ensemble) compare(references []*reference) (compared []measure.Reference) {
	// The middle reference is in the trace that has the most of them, or nearly.
	t, lanes := references[len(references)/2].trace, uint64(0)
	for _, ref := range references {
		if ref.trace == t {
			lanes |= 1 << ref.lane
		}
	}
	for _, ref := range references {
		settling := t.meanSettling(e.watch, lanes, ref.targets)
		compared = append(compared, measure.Reference{SettlingBins: settling, Observed: ref.Observed})
	}
	return compared
}

// candidates lists, by option, the pilots that settled in time and whose whole plateau the option led.
func (e *Ensemble) candidates(p *Pilots, traces []*trace, spans []*span) [][]*reference {
	byOption := make([][]*reference, e.layout.Options)
	for set, t := range traces {
		plateaus := make([]levels, t.populations)
		for population := range plateaus {
			plateaus[population] = t.levels(population)
		}
		for lane := range t.lanes {
			pilot := set*sim.Lanes + lane
			ref := &reference{outcome: &p.outcomes[pilot], trace: t, span: spans[pilot], lane: lane}
			option := slices.Index(ref.LeadBins[:], uint64(t.PlateauBins))
			if option < 0 || ref.Late {
				continue
			}
			for i := range plateaus {
				m, w := plateaus[i].mean[lane], plateaus[i].deviation[lane]
				ref.mean, ref.deviation = append(ref.mean, m), append(ref.deviation, w)
				ref.targets = append(ref.targets, t.target(m, w))
				ref.arrival = append(ref.arrival, around(m, arrivalDeviations*w).withEnds())
			}
			byOption[option] = append(byOption[option], ref)
		}
	}
	return byOption
}

// meanOver averages a value of the references.
func meanOver(references []*reference, value func(*reference) float64) (mean float64) {
	for _, ref := range references {
		mean += value(ref)
	}
	return mean / float64(len(references))
}

// alike reports whether the references ended on one and the same level of each population.
func alike(references []*reference) bool {
	for population := range references[0].mean {
		m := meanOver(references, func(ref *reference) float64 { return ref.mean[population] })
		w := meanOver(references, func(ref *reference) float64 { return ref.deviation[population] })
		for _, ref := range references {
			if math.Abs(ref.mean[population]-m) > max(1, farDeviation*w) {
				return false
			}
		}
	}
	return true
}

// keepsLead reports whether swarms keep the clear lead that an option has in its references.
//
// That no pilot lost it is too weak a test: where one run in 200 does, half of all blocks would pass. So it compares
// how far the lead ever fell back with the way to the point of no return, which is the largest lead that the option had
// in a pilot that it then lost.
func keepsLead(option int, references []*reference, traces []*trace) bool {
	usual := float32(meanOver(references, func(ref *reference) float64 {
		rivals := slices.Delete(slices.Clone(ref.mean[1:]), option, option+1)
		return ref.mean[option+1] - slices.Max(rivals)
	}))
	lowest, noReturn := usual, float32(0)
	for _, t := range traces {
		var lead, highest sim.Row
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
func (t *trace) lead(bin, option int, lead *sim.Row) {
	var strongest, second sim.Row
	for rival := range t.populations - 1 {
		if rival != option {
			rank(&strongest, &second, (*sim.Row)(t.row(bin, rival+1)))
		}
	}
	for lane, agents := range (*sim.Row)(t.row(bin, option+1)) {
		lead[lane] = agents - strongest[lane]
	}
}
