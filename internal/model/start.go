package model

import (
	"fmt"
	"math"

	"waggle/internal/expr"
)

// startSlack is the rounding error, in agents, that a start may have.
const startSlack = 1e-6

// nearestAgent rounds a half up, also where rounding error has left it just short: 0.145·100 is 14.499999999999998.
func nearestAgent(count float64) float64 { return math.Floor(float64(count*(1+1e-14)) + 0.5) }

// askedStart evaluates each state's start. That of the rest is 0.
func (t *Template) askedStart(columns []float64) []float64 {
	asked := t.evaluate(t.startGraph, append(make([]float64, t.firstColumn(), len(t.variables)), columns...), nil)
	for _, state := range t.rest {
		asked[state] = 0
	}
	return asked
}

// start gives each state's count at t = 0, in whole agents and before rounding. What does not fit is cut off.
func (t *Template) start(columns []float64) (counts []int, unrounded []float64) {
	size := columns[t.sizeColumn]
	unrounded, counts = t.askedStart(columns), make([]int, len(t.States))
	for state, asked := range unrounded {
		if !(asked > 0) {
			unrounded[state] = 0
		}
	}
	rounded := t.roundStart(unrounded, size)
	left, unroundedLeft := int(math.Round(size)), size
	for state, asked := range unrounded {
		unrounded[state] = min(asked, unroundedLeft)
		counts[state] = int(min(rounded[state], float64(left)))
		unroundedLeft -= unrounded[state]
		left -= counts[state]
	}
	if !t.legacy && unroundedLeft <= expr.TidyGap*size {
		unroundedLeft = 0 // Three thirds leave nobody.
	}
	for i, state := range t.rest {
		unrounded[state] = unroundedLeft / float64(len(t.rest))
		counts[state] = (left + len(t.rest) - 1 - i) / len(t.rest) // the odd agents go to the first options
	}
	return counts, unrounded
}

// roundStart rounds each count to the nearest agent. If the counts fit the swarm before that and not after, those
// that gained the most are rounded down instead, and of equal ones the last.
func (t *Template) roundStart(asked []float64, size float64) []float64 {
	rounded := make([]float64, len(asked))
	askedTotal, total := 0.0, 0.0
	for state, count := range asked {
		rounded[state] = nearestAgent(count)
		askedTotal += count
		total += rounded[state]
	}
	if t.legacy || !(askedTotal <= size+startSlack) {
		return rounded
	}
	for ; total > math.Ceil(size); total-- {
		chosen, most := 0, 0.0
		for state, count := range asked {
			if gain := rounded[state] - count; gain > 0 && gain >= most-startSlack {
				chosen, most = state, max(most, gain)
			}
		}
		rounded[chosen]--
	}
	return rounded
}

// RoundsToNobody reports whether a state is asked to start with some agents, and gets none.
func (t *Template) RoundsToNobody(columns []float64) bool {
	asked := t.askedStart(columns)
	for state, count := range t.roundStart(asked, columns[t.sizeColumn]) {
		if asked[state] > startSlack && count == 0 {
			return true
		}
	}
	return false
}

// Check returns the first thing wrong with a swarm at t = 0: its counts, or its rates there.
func (t *Template) Check(columns []float64, response Response) (fault Fault, found bool) {
	if fault, found = t.checkCounts(columns); found || t.inSpace { // where no agent sees these counts
		return fault, found
	}
	return t.checkRates(columns, response)
}

func (t *Template) checkCounts(columns []float64) (fault Fault, found bool) {
	asked, size, total := t.askedStart(columns), columns[t.sizeColumn], 0.0
	for state, count := range asked {
		if !(count >= -startSlack) {
			detail := fmt.Sprintf("starts %s with %.6g agents; a count must be 0 or more", t.States[state], count)
			return Fault{Pointer: t.StatePointers[state], Detail: detail}, true
		}
	}
	for state, count := range t.roundStart(asked, size) {
		if total += count; total > size {
			detail := fmt.Sprintf("brings the start to %.10g agents, and N is %.10g; lower the counts", total, size)
			return Fault{Pointer: t.StatePointers[state], Detail: detail}, true
		}
	}
	return Fault{}, false
}

// checkRates binds the rates only if one looks bad, since that costs far more than evaluating them.
func (t *Template) checkRates(columns []float64, response Response) (fault Fault, found bool) {
	n := t.Network(columns, response)
	variables := append(make([]float64, t.firstColumn(), len(t.variables)), columns...)
	for state, count := range n.Start {
		variables[state] = float64(count)
	}
	var cleaned []float64
	for i, rate := range t.evaluate(t.rateGraph, variables, response) {
		if IsRate(rate) || !t.transitions[i].Possible(n.Start) {
			continue
		}
		rates := n.WithoutResidues().Rates()
		if cleaned == nil {
			cleaned = make([]float64, len(rates.Nodes))
			rates.Evaluate(variables, cleaned)
		}
		if !IsRate(cleaned[rates.Outputs[i]]) {
			detail := fmt.Sprintf("at the start, %v; guard it with max(0, …) or if(…)", n.BadRate(i, n.Start, 0))
			return Fault{Pointer: t.ratePointers[i], Detail: detail}, true
		}
	}
	return Fault{}, false
}
