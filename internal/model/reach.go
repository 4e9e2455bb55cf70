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
func (n *Network) MayHappen() []bool {
	return n.possibleTransitions(func(rate expr.Interval) bool { return rate == expr.Point(0) })
}

// possibleTransitions marks the transitions that may happen, given which bounds on a rate show that it does not.
//
// It keeps an interval for each count, at first only what it starts with. A transition whose rate may be other than
// 0 within those intervals opens the intervals of the states that it changes, until none is left to open.
func (n *Network) possibleTransitions(never func(rate expr.Interval) bool) []bool {
	rates := n.Rates()
	reach := make([]expr.Interval, 0, len(n.Start)+1)
	least, most := n.StartRange()
	for state := range least {
		reach = append(reach, expr.Interval{Low: float64(least[state]), High: float64(most[state])})
	}
	reach = append(reach, expr.Interval{High: maxNumber}) // the time

	happens, bounds := make([]bool, len(n.Transitions)), make([]expr.Interval, len(rates.Nodes))
	for opened := true; opened; {
		opened = false
		rates.Bound(reach, bounds)
		for i, t := range n.Transitions {
			if happens[i] || !t.Possible(most) || never(bounds[rates.Outputs[i]]) {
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

// Reachable returns the part of a typed network that the swarm can use from its start: without the transitions that
// are shown never to happen, and with 0 in the place of each state that nobody can enter. States keep their numbers.
func (n *Network) Reachable() *Network {
	// Unlike MayHappen, it leaves out a rate that is 0 or else bad, as 0/x is: a bad rate moves nobody.
	happens := n.possibleTransitions(func(rate expr.Interval) bool { return rate.High <= 0 })
	empty := make([]bool, len(n.States))
	for state, count := range n.MostAtStart() {
		empty[state] = count == 0
	}
	for i, t := range n.Transitions {
		for _, change := range t.Changes {
			empty[change.State] = empty[change.State] && !happens[i]
		}
	}
	// A start that rounds to nobody would otherwise stay behind in its state for ever, as a part of one agent.
	unrounded, fullest := slices.Clone(n.Unrounded), slices.Index(n.Start, slices.Max(n.Start))
	for state := range empty {
		if empty[state] {
			unrounded[fullest], unrounded[state] = unrounded[fullest]+unrounded[state], 0
		}
	}
	part := *n.restricted(happens, empty)
	part.Unrounded = unrounded
	return &part
}

// WithoutEmptyCastes returns a network without the transitions among states that start empty and exchange agents
// only with each other, so that no rate could ever fill them. States keep their numbers.
func (n *Network) WithoutEmptyCastes() *Network {
	if n.FourRates != nil {
		return n
	}
	empty := make([]bool, len(n.States))
	for state, count := range n.Unrounded {
		empty[state] = count == 0
	}
	kept := make([]bool, len(n.Transitions))
	for shrunk := true; shrunk; {
		shrunk = false
		for i, t := range n.Transitions {
			fills := slices.ContainsFunc(t.Changes, func(c Term) bool { return empty[c.State] && c.Agents > 0 })
			drains := slices.ContainsFunc(t.Changes, func(c Term) bool { return empty[c.State] && c.Agents < 0 })
			if kept[i] = !fills || !drains; fills != drains {
				for _, change := range t.Changes {
					empty[change.State] = false
				}
				shrunk = true
			}
		}
	}
	return n.restricted(kept, empty)
}

// restricted returns the network of the kept transitions, in whose rates the empty states are the constant 0.
// It is for the mean field: it has other keys than n, and so would be simulated with other random numbers.
func (n *Network) restricted(kept, empty []bool) *Network {
	if !slices.Contains(kept, false) && !slices.Contains(empty, true) {
		return n
	}
	part := *n
	part.Transitions, part.FourRates = nil, nil
	var rates []expr.ID
	for i, t := range n.Transitions {
		if kept[i] {
			part.Transitions, rates = append(part.Transitions, t), append(rates, n.Rates().Outputs[i])
		}
	}
	folded := &expr.Graph{Curve: n.Rates().Curve}
	graph := folded.Extract(folded.Import(n.Rates(), rates, func(variable int) expr.ID {
		if variable < len(empty) && empty[variable] {
			return folded.Constant(0)
		}
		return folded.Variable(variable)
	})...)
	part.rates, part.cleanedRates = func() (rates, written *expr.Graph) { return graph, graph }, nil
	return &part
}
