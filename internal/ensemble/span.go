package ensemble

import (
	"math"
	"slices"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// span is the range that the counts of the model's states covered at the ends of some plateau bins.
type span struct {
	instants       float64
	total, squared []float64 // of each state's count
	// lowest[s] and highest[s] are the counts of all states at an instant when that of s was at its extreme.
	lowest, highest [][]float32
	last            []float32 // the counts at the latest instant
}

// newSpan returns an empty span, or nil if there will be no probes to use it.
func (e *Ensemble) newSpan() *span {
	if e.Rules.SkipsProbes {
		return nil
	}
	return newSpan(len(e.Network.States))
}

func newSpan(states int) *span {
	return &span{
		total:   make([]float64, states),
		squared: make([]float64, states),
		lowest:  make([][]float32, states),
		highest: make([][]float32, states),
		last:    make([]float32, states),
	}
}

// recordSpans adds each lane's present counts to that lane's span, if there are spans.
func recordSpans(simulator sim.Simulator, spans []*span) {
	if len(spans) == 0 || spans[0] == nil {
		return
	}
	for state := range spans[0].last {
		counts := simulator.StateCounts(state)
		for lane, s := range spans {
			s.last[state] = counts[lane]
		}
	}
	for _, s := range spans {
		s.instants++
		for state, count := range s.last {
			s.total[state] += float64(count)
			s.squared[state] += float64(float64(count) * float64(count))
			s.widen(state, s.last)
		}
	}
}

// widen keeps the counts of an instant if that of one state is a new extreme.
func (s *span) widen(state int, counts []float32) {
	if s.lowest[state] == nil || counts[state] < s.lowest[state][state] {
		s.lowest[state] = append(s.lowest[state][:0], counts...)
	}
	if s.highest[state] == nil || counts[state] > s.highest[state][state] {
		s.highest[state] = append(s.highest[state][:0], counts...)
	}
}

// joinSpans gives the span of all the references together.
func joinSpans(references []*reference) *span {
	all := newSpan(len(references[0].span.last))
	for _, r := range references {
		all.instants += r.span.instants
		for state := range all.last {
			all.total[state] += r.span.total[state]
			all.squared[state] += r.span.squared[state]
			all.widen(state, r.span.lowest[state])
			all.widen(state, r.span.highest[state])
		}
	}
	return all
}

func (s *span) mean(state int) float64 { return s.total[state] / s.instants }

func (s *span) standardDeviation(state int) float64 {
	return math.Sqrt(max(0, s.squared[state]/s.instants-float64(s.mean(state)*s.mean(state))))
}

// holds reports whether a lane's present counts of some states are within the span.
func (s *span) holds(simulator sim.Simulator, lane int, states []int) bool {
	return !slices.ContainsFunc(states, func(state int) bool {
		count := simulator.StateCounts(state)[lane]
		return count < s.lowest[state][state] || count > s.highest[state][state]
	})
}

// hiddenStates lists the states whose counts the populations do not show, because they share theirs with another.
func hiddenStates(network *model.Network) (hidden []int) {
	populations, sizes := network.Populations(), make([]int, network.Options()+1)
	for _, population := range populations {
		sizes[population]++
	}
	for state, population := range populations {
		if sizes[population] > 1 {
			hidden = append(hidden, state)
		}
	}
	return hidden
}
