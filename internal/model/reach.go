package model

import (
	"slices"

	"waggle/internal/expr"
)

// Changeable says of each population, the uncommitted first, whether any event can ever change it. Where that
// cannot be ruled out from bounds on the counts, it is true.
func (n *Network) Changeable() []bool {
	changeable, populations := make([]bool, n.Options()+1), n.Populations()
	for i, happens := range n.MayHappen() {
		var net [MaxOptions + 1]int
		for _, change := range n.Transitions[i].Changes {
			net[populations[change.State]] += change.Agents
		}
		for population := range changeable {
			changeable[population] = changeable[population] || happens && net[population] != 0
		}
	}
	return changeable
}

// MayHappen marks all transitions but those that are shown never to happen from the start.
//
// It keeps an interval for each count, at first only its starting value. A transition whose rate may be other than
// 0 within those intervals opens the intervals of the states that it changes, until none is left to open.
func (n *Network) MayHappen() []bool {
	rates := n.Rates()
	reach := make([]expr.Interval, 0, len(n.Start)+1)
	for _, count := range n.Start {
		reach = append(reach, expr.Point(float64(count)))
	}
	reach = append(reach, expr.Interval{High: maxNumber}) // the time
	most := slices.Clone(n.Start)

	happens, bounds := make([]bool, len(n.Transitions)), make([]expr.Interval, len(rates.Nodes))
	for opened := true; opened; {
		opened = false
		rates.Bound(reach, bounds)
		for i, t := range n.Transitions {
			if happens[i] || !t.Possible(most) || bounds[rates.Outputs[i]] == expr.Point(0) {
				continue
			}
			happens[i], opened = true, true
			for _, change := range t.Changes {
				if change.Agents < 0 {
					reach[change.State].Low = 0
				} else {
					reach[change.State].High = float64(n.Size)
					most[change.State] = n.Size
				}
			}
		}
	}
	return happens
}
