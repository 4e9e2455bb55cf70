package model

import (
	"math"
	"slices"

	"waggle/internal/expr"
)

// expandCommitted finds the states of each option.
func (e expansion) expandCommitted() {
	t, given := e.template, e.draft.committed
	t.committed = make([][]int, e.options)
	if len(given.formulas) == 0 {
		e.commitIndexedStates()
		return
	}
	owners := map[int]int{} // the option of each state so far
	for _, option := range e.optionsOf(given) {
		formula := given.formulaOf(option)
		root := e.expand(formula, indexNamed(given.index, option)...)
		states, isSum := e.summands(root, nil)
		if !isSum && !e.alreadyExplained(root) {
			e.fault(formula.Pointer, 0, `must be a sum of states, such as "A[i] + Z[i]"`)
		}
		for _, state := range states {
			if owner, taken := owners[state]; taken {
				e.fault(formula.Pointer, 0, "counts %s for option %d and again for option %d; a state can count once",
					asTyped(e.places[state]), owner, option)
			}
			owners[state] = option
		}
		slices.Sort(states)
		t.committed[option-1] = states
	}
}

func (e expansion) commitIndexedStates() {
	t := e.template
	for state := range t.States {
		if option := e.places[state].Option; option > 0 {
			t.committed[option-1] = append(t.committed[option-1], state)
		}
	}
	if t.committed[0] == nil && len(t.States) > 0 {
		e.fault(e.draft.pointer+"/committed", 0,
			`is required where no state has an index; list the states of each option, such as ["X", "Y + Z"], `+
				`or remove quality if the swarm chooses nothing`)
	}
}

// summands appends the states of which a node is the sum, if that is all it is.
func (e expansion) summands(id expr.ID, states []int) (all []int, isSum bool) {
	switch n := e.graph.Nodes[id]; {
	case n.Op == expr.Variable && n.Variable < len(e.template.States):
		return append(states, n.Variable), true
	case n.Op != expr.Add || len(states) > MaxStates:
		return nil, false
	default:
		if states, isSum = e.summands(n.Args[0], states); !isSum {
			return nil, false
		}
		return e.summands(n.Args[1], states)
	}
}

// alreadyExplained reports whether an expression holds the NaN that stands for a faulty part.
func (e expansion) alreadyExplained(id expr.ID) bool {
	faulty := e.graph.Constant(math.NaN())
	return len(e.seen) > 0 && e.graph.Needed(id)[faulty]
}
