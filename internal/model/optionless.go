package model

import (
	"slices"

	"waggle/internal/expr"
)

// A model has no options if its spec gives neither qualities nor committed states. Its networks then have nothing in
// Committed, and what would be measured of each population is measured of each state. It may still have indexes, as for
// several tasks, and the Options of its Layout and its Family then count those.

// HasOptions reports whether the swarm chooses between options.
func (f *Family) HasOptions() bool { return len(f.Template.committed) > 0 }

// Populations counts the options and the uncommitted. A model with no options has none to show.
func (f *Family) Populations() int {
	if !f.HasOptions() {
		return 0
	}
	return f.Options + 1
}

// Parts counts what a cell's plateau and its distribution are of: the populations or, with no options, the states.
func (f *Family) Parts() int {
	if !f.HasOptions() {
		return len(f.Template.States)
	}
	return f.Populations()
}

// Parts gives the part of the swarm that each state counts for: its population or, with no options, the state itself.
func (n *Network) Parts() []int {
	parts := n.Populations()
	if n.Options() == 0 {
		for state := range parts {
			parts[state] = state
		}
	}
	return parts
}

// WithStatesAsOptions is the same swarm with an option for each of some states. It has other keys than n, and so would
// be simulated with other random numbers.
func (n *Network) WithStatesAsOptions(states ...int) *Network {
	view := *n
	view.Committed = slices.Collect(slices.Chunk(states, 1))
	return &view
}

// Changes reports whether some transition changes a state's count.
func (n *Network) Changes(state int) bool {
	return slices.ContainsFunc(n.Transitions, func(t Transition) bool {
		return slices.ContainsFunc(t.Changes, func(change Term) bool { return change.State == state })
	})
}

// ObserveStates makes a template that observes nothing observe the fraction of the swarm in each state.
func (t *Template) ObserveStates() {
	size := t.graph.Variable(t.firstColumn() + t.sizeColumn)
	for state := range t.States {
		t.observed = append(t.observed, t.graph.Apply(expr.Div, t.graph.Variable(state), size))
	}
}

// HasIndexedState reports whether a state is declared once for each option.
func (d *Draft) HasIndexedState() bool { return slices.ContainsFunc(d.states, named.isIndexed) }

// DeclaresIndex reports whether a state, a definition or a side of a transition has an index.
func (d *Draft) DeclaresIndex() bool {
	hasIndex := func(r rule) bool {
		return slices.ContainsFunc(slices.Concat(r.left, r.right), func(m member) bool { return m.index != "" })
	}
	return d.HasIndexedState() || slices.ContainsFunc(d.defines, named.isIndexed) || slices.ContainsFunc(d.rules, hasIndex)
}

func (n named) isIndexed() bool { return n.index != "" }
