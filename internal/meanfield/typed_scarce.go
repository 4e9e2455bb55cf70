package meanfield

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// scarcity keeps a path from dividing by a part of one agent. If Guide decays, the mean field takes it to 10⁻⁴⁰, and
// if(Guide > 0, X / Guide, 0) to 10⁴⁰·X. A swarm has one guide or none, so its rate is X or 0.
//
// A state is scarce if it has more than 0 agents and less than 1. Let r₁ be a rate with one agent in each of its k scarce
// states, and r₀ the rate with none. Where the rate r is above the cap c = k·max(r₀, r₁), it is replaced by
// r₀ + (c − r₀)·c/r. In the example that is Guide·X, the mean over swarms that have one guide or none. The cap is doubled
// for a rate that is not shown to grow without bound, which leaves a share such as x/(x + y) alone.
type scarcity struct {
	transitions    []int      // whose rates divide or take roots
	uses           []*big.Int // for each of those, a bit for each variable in its rate
	counts, values []float64  // scratch
}

func newScarcity(rates *expr.Graph) (s scarcity) {
	rough := dividesOrRoots(rates)
	if !slices.Contains(rough, true) {
		return s
	}
	uses := make([]big.Int, len(rates.Nodes))
	for id, n := range rates.Nodes {
		if n.Op == expr.Variable {
			uses[id].SetBit(&uses[id], n.Variable, 1)
		}
		for _, arg := range n.Operands() {
			uses[id].Or(&uses[id], &uses[arg])
		}
	}
	for transition, id := range rates.Outputs {
		if rough[id] {
			s.transitions, s.uses = append(s.transitions, transition), append(s.uses, new(big.Int).Set(&uses[id]))
		}
	}
	return s
}

func isScarce(count float64) bool { return count > 0 && count < 1 }

// capScarceRates lowers the rates of the present counts that are above their caps, and sets their damping.
func (f *typedFlow) capScarceRates() {
	if len(f.scarcity.transitions) == 0 {
		return
	}
	var scarce big.Int
	for state, count := range f.variables[:len(f.occupied)] {
		if isScarce(count) {
			scarce.SetBit(&scarce, state, 1)
		}
	}
	if scarce.Sign() == 0 {
		return
	}
	// A rate that has no scarce state in it may still divide by them, as what is left of N: X / (N − U).
	var direct, indirect []scarceRate
	for j, transition := range f.scarcity.transitions {
		used := 0
		for _, word := range new(big.Int).And(&scarce, f.scarcity.uses[j]).Bits() {
			used += bits.OnesCount(uint(word))
		}
		if used > 0 {
			direct = append(direct, scarceRate{transition: transition, states: used})
		} else {
			indirect = append(indirect, scarceRate{transition: transition, states: 1})
		}
	}
	f.capRates(direct, false)
	f.capRates(indirect, true)
}

// scarceRate is a transition, with the number of scarce states in its rate.
type scarceRate struct{ transition, states int }

func (f *typedFlow) capRates(rates []scarceRate, keepingTotal bool) {
	if len(rates) == 0 {
		return
	}
	withNone, withOne := f.ratesWithScarceStatesAt(0, keepingTotal), f.ratesWithScarceStatesAt(1, keepingTotal)
	var limits []leading // by node, as the scarce states die out
	for _, r := range rates {
		i := r.transition
		rate, most := f.current[i], float64(r.states)*max(withNone[i], withOne[i])
		if !(rate > most) {
			continue
		}
		if limits == nil {
			limits = f.limitsWithoutScarceStates()
		}
		if !math.IsInf(limits[f.graph.Outputs[i]].limit(), 1) {
			most *= 2
		}
		if rate > most {
			f.current[i] = withNone[i] + (most-withNone[i])*most/rate
			f.damping[i] = f.current[i] / rate
		}
	}
}

func (f *typedFlow) limitsWithoutScarceStates() []leading {
	variables := make([]leading, len(f.variables))
	for i, value := range f.variables {
		if variables[i].factor = value; i < len(f.occupied) && isScarce(value) {
			variables[i] = leading{factor: 1, order: 1}
		}
	}
	return leadingTerms(f.network.Rates(), variables)
}

// ratesWithScarceStatesAt gives each transition's rate if each scarce state has so many agents. To keep the total, the
// fullest state makes up the difference. A bad rate counts as 0.
func (f *typedFlow) ratesWithScarceStatesAt(agents float64, keepingTotal bool) []float64 {
	s := &f.scarcity
	s.counts = append(s.counts[:0], f.variables...)
	s.values = slices.Grow(s.values[:0], len(f.rates.Nodes))[:len(f.rates.Nodes)]
	counts := s.counts[:len(f.occupied)]
	fullest := floats.MaxIdx(counts)
	for state, count := range counts {
		if !isScarce(count) {
			continue
		}
		if counts[state] = agents; keepingTotal {
			counts[fullest] = max(1, counts[fullest]+count-agents)
		}
	}
	f.rates.Evaluate(s.counts, s.values)
	rates := make([]float64, len(f.guarded))
	for i, id := range f.guarded {
		if model.IsRate(s.values[id]) {
			rates[i] = s.values[id]
		}
	}
	return rates
}
