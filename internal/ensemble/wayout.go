package ensemble

import (
	"context"
	"fmt"
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim"
)

// The pilots are under 1% of their block, so a way out of a steady state that none of them took can still be taken by
// dozens of the others, and those can dominate t_ss. There are two kinds, and the model is asked about both.
//
// A way out with a run-up is a large fluctuation, as when a minority dies out. To find it, the furthest excursion of
// each state's count, up and down, is extended to beyond what the whole block can be expected to reach. Probes start
// from there, and all must come back.
//
// A way out with no run-up is a rare event, such as the arrival of a first invader. Nothing is known of what follows
// an event that the pilots have hardly seen. So each kind of event that can happen, on the plateaus or on the way to
// the start of a probe, must be one that was frequent on the plateaus.
const (
	mostProbedStates = 100
	probesPerStart   = 8
	// probeDeviations is the least distance of a probe's start from the mean, in standard deviations. It matters where
	// the plateaus are too short to have large excursions.
	probeDeviations = 6
	// frequentEvents is how often the references must together have seen a kind of event, by its rate.
	frequentEvents = 200
	// negligibleEvents is the expected number in one realization below which an event counts as impossible.
	negligibleEvents = 1e-10
)

// hasWayOut reports whether swarms may leave what looks like a steady state. The error is the context's.
func (e *Ensemble) hasWayOut(ctx context.Context, steady *steadyState) (bool, error) {
	w := newWalker(e.Network, e.Settings, steady.references)
	for _, r := range steady.references {
		w.moveTo(r.span.last)
	}
	for state := range e.Network.States {
		for _, direction := range []float64{-1, 1} {
			if err := w.extendExcursion(ctx, steady.span, state, direction); err != nil || w.metRareEvent {
				return true, err
			}
			if !isBeyondMean(steady.span, state, direction, float64(w.counts[state])) {
				continue // the count cannot move that way
			}
			if !e.probesReturn(ctx, steady.span, w.counts, state, direction) {
				return true, ctx.Err()
			}
		}
	}
	return false, nil
}

// isBeyondMean reports whether a count is further in a direction, +1 or −1, than the whole number nearest to the mean.
func isBeyondMean(s *span, state int, direction, count float64) bool {
	return direction*(count-s.mean(state)) > 0.5
}

// probesReturn runs probes from a start at which one state is displaced in a direction. It reports whether, before the
// plateau would begin, each has that state back at its mean and all states within the span.
func (e *Ensemble) probesReturn(ctx context.Context, s *span, start []int, state int, direction float64) bool {
	network := *e.Network
	network.Start, network.Lotteries = slices.Clone(start), nil
	simulator := e.UntilSettled.NewProbe(sim.Process{Network: &network, BinWidth: e.BinWidth(), Bins: e.PlateauStart()})
	defer func() { e.probeEvents += simulator.Events() }()
	allStates := make([]int, len(start))
	for i := range allStates {
		allStates[i] = i
	}
	for lane := range probesPerStart {
		simulator.StartLane(lane, lane)
	}
	for bin := 0; bin < e.PlateauStart() && simulator.Running() != 0; bin++ {
		if advance(ctx, simulator, bin) != nil {
			return false // a bad rate or a runaway within reach is a way out too, which full runs will report if they meet it
		}
		for lane := range sim.EachLane(simulator.Running()) {
			count := float64(simulator.StateCounts(state)[lane])
			if !isBeyondMean(s, state, direction, count) && s.holds(simulator, lane, allStates) {
				simulator.StopLane(lane)
			}
		}
	}
	return simulator.Running() == 0
}

// walker moves a swarm by chosen events. It uses only those that can happen, so it comes only to counts that the swarm
// can reach.
type walker struct {
	network    *model.Network
	negligible float64 // the rate below which an event counts as impossible
	frequent   []bool  // by transition

	counts            []int
	rates             []float64 // by transition, at counts
	variables, values []float64 // of the rates' graph

	// metRareEvent is set for good once the walker has been where a rate is bad, or a rare event can happen.
	metRareEvent bool
}

// newWalker learns which events are frequent from the rates at the references' last counts. Transitions that change
// the counts alike are one kind of event.
func newWalker(network *model.Network, s measure.Settings, references []*reference) *walker {
	w := &walker{
		network:    network,
		negligible: negligibleEvents / s.Duration,
		frequent:   make([]bool, len(network.Transitions)),
		counts:     make([]int, len(network.States)),
		rates:      make([]float64, len(network.Transitions)),
		variables:  make([]float64, len(network.States)+1),
		values:     make([]float64, len(network.Rates().Nodes)),
	}
	totalRates := make([]float64, len(w.rates))
	for _, r := range references {
		w.moveTo(r.span.last)
		for i, rate := range w.rates {
			totalRates[i] += rate
		}
	}
	byKind := map[string]float64{}
	for i, transition := range network.Transitions {
		byKind[fmt.Sprint(transition.Changes)] += totalRates[i]
	}
	for i, transition := range network.Transitions {
		w.frequent[i] = byKind[fmt.Sprint(transition.Changes)]*float64(s.PlateauBins)*s.BinWidth() >= frequentEvents
	}
	w.metRareEvent = false // nothing was known to be frequent until now
	return w
}

func (w *walker) moveTo(counts []float32) {
	for state, count := range counts {
		w.counts[state] = int(count)
	}
	w.updateRates()
}

func (w *walker) fire(transition int) {
	for _, change := range w.network.Transitions[transition].Changes {
		w.counts[change.State] += change.Agents
	}
	w.updateRates()
}

func (w *walker) updateRates() {
	for state, count := range w.counts {
		w.variables[state] = float64(count)
	}
	graph := w.network.Rates()
	graph.Evaluate(w.variables, w.values)
	for i, transition := range w.network.Transitions {
		w.rates[i] = 0
		switch rate := w.values[graph.Outputs[i]]; {
		case !transition.Possible(w.counts):
		case !(rate >= 0) || math.IsInf(rate, 1):
			w.metRareEvent = true
		case rate > w.negligible:
			w.rates[i] = rate
			w.metRareEvent = w.metRareEvent || !w.frequent[i]
		}
	}
}

// extendExcursion goes to the furthest that a state's count went in a direction, and on along the line from the mean
// through there, so that the other states move with it as they do in a real fluctuation. It ends at least one agent
// further out, if the events allow.
func (w *walker) extendExcursion(ctx context.Context, s *span, state int, direction float64) error {
	extreme := s.highest[state]
	if direction < 0 {
		extreme = s.lowest[state]
	}
	factor := 1 / safeRetreat
	if distance := math.Abs(float64(extreme[state]) - s.mean(state)); distance > 0 {
		factor = max(factor, probeDeviations*s.standardDeviation(state)/distance)
	}
	goal := make([]float64, len(extreme))
	for i, count := range extreme {
		goal[i] = s.mean(i) + float64(factor*(float64(count)-s.mean(i)))
	}
	w.moveTo(extreme)
	// A step's gain is how much it lowers the squared distance to the goal.
	err := w.climb(ctx, func(change model.Term) float64 {
		agents := float64(change.Agents)
		return float64(agents * (float64(2*(goal[change.State]-float64(w.counts[change.State]))) - agents))
	})
	if err != nil {
		return err
	}
	return w.climb(ctx, func(change model.Term) float64 {
		if change.State != state || direction*(float64(w.counts[state])-goal[state]) >= 0.5 {
			return 0
		}
		return direction * float64(change.Agents)
	})
}

// climb fires the possible event whose changes have the largest total gain, for as long as that is above rounding error.
func (w *walker) climb(ctx context.Context, gainOf func(model.Term) float64) error {
	for !w.metRareEvent && ctx.Err() == nil {
		best, bestGain := -1, 1e-3
		for i, transition := range w.network.Transitions {
			gain := 0.0
			for _, change := range transition.Changes {
				gain += gainOf(change)
			}
			if w.rates[i] > 0 && gain > bestGain {
				best, bestGain = i, gain
			}
		}
		if best < 0 {
			break
		}
		w.fire(best)
	}
	return ctx.Err()
}
