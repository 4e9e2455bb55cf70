package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/expr"
	"waggle/internal/lib/spelling"
)

// expansion writes a draft out. The places of its scope are the states, t, the columns and the definitions.
type expansion struct {
	*scope
	draft    *Draft
	template *Template
}

// Expand writes out every index and sum. The template is nil if the draft has a fault.
func (d *Draft) Expand(layout Layout) *Template {
	t := d.expand(layout, d.faults, !layout.Legacy)
	if t != nil && t.graph.Moved() {
		// Tidying can mend an index, as in A[0.1 * 30]. Then this is nil, and there is no other form to keep.
		t.untidied = d.expand(layout, ignoredFaults(), false)
	}
	return t
}

func (d *Draft) expand(layout Layout, found *faults, tidily bool) *Template {
	e := expansion{scope: newScope(layout.Options, found, tidily), draft: d, template: &Template{legacy: layout.Legacy}}
	e.layOut(layout)
	e.addFunctions(layout)
	if !e.fits() {
		return nil
	}
	for place := range e.places {
		e.at(place) // which also checks the definitions that nothing uses
	}
	e.expandStarts()
	var actors []int // by transition
	for _, r := range d.rules {
		actors = append(actors, e.expandRule(r, layout.InSpace)...)
	}
	e.mixRates(actors)
	e.template.inSpace = layout.InSpace
	if !layout.NoOptions {
		e.expandCommitted()
	}
	e.expandConditions()
	for _, n := range d.observed {
		observed := e.expand(n.formulaOf(0))
		if e.template.usesActor(e.graph, observed) {
			e.fault(n.pointer, 0, "is of the whole swarm, so it cannot use one agent's neighbours or position; "+
				"write it with the states' counts")
		}
		e.template.observed = append(e.template.observed, observed)
	}
	for _, f := range d.functions {
		e.reportAll(e.expander.CheckUncalled(f.name))
	}
	if len(e.seen) > 0 {
		return nil
	}
	e.template.finish(e.graph, e.places)
	return e.template
}

func (e expansion) layOut(layout Layout) {
	for _, n := range e.draft.states {
		e.add(n.name, entry{indexed: n.index != ""}, e.options)
	}
	for _, place := range e.places {
		e.template.States = append(e.template.States, asColumn(place))
	}
	e.add("t", entry{}, e.options)
	e.addParameters(layout)
	e.template.sizeColumn = e.entries[SwarmSize].first - e.template.firstColumn()
	e.template.columns = len(e.places) - e.template.firstColumn()
	for _, n := range slices.Concat(e.draft.states, e.draft.defines) {
		if _, isParameter := (Model{Parameters: layout.Parameters}).Parameter(n.name); isParameter {
			e.fault(n.pointer, 0, "%s is a parameter; choose another name", n.name)
		}
	}
	e.addActor(layout)
	for _, n := range e.draft.defines {
		e.add(n.name, entry{indexed: n.index != ""}, e.options)
		for place := e.entries[n.name].first; place < len(e.places); place++ {
			option := e.places[place].Option
			e.formulas[place] = indexedFormula{Formula: n.formulaOf(option), indexes: indexNamed(n.index, option)}
		}
	}
}

// optionsOf lists the options that a declaration is read for, or only 0 if it has no index.
func (e expansion) optionsOf(n named) []int {
	if n.index == "" {
		return []int{0}
	}
	options := make([]int, e.options)
	for i := range options {
		options[i] = i + 1
	}
	return options
}

// fits checks the limits, by counting alone.
func (e expansion) fits() bool {
	d, allowance := e.draft, budget{faults: e.faults, options: e.options}
	for _, n := range slices.Concat(d.states, d.defines, d.observed, d.conditions, []named{d.committed}) {
		if n.list && len(n.formulas) != e.options {
			e.fault(n.pointer, 0, "must list %d values, one for each option, not %d", e.options, len(n.formulas))
		}
		for _, option := range e.optionsOf(n) {
			allowance.spend(n.formulaOf(option), 1)
		}
	}
	transitions := 0
	for _, r := range d.rules {
		copies := [...]int{1, e.options, e.options * (e.options - 1)}[len(e.indexesOf(r))]
		if copies == 0 {
			e.fault(r.pointer, 0, `uses an index, but nothing says how far it runs; add "options": 2, or more, to the parameters`)
			return false
		}
		allowance.spend(r.rate, copies)
		transitions += copies
	}
	states := len(e.template.States)
	if states > MaxStates {
		e.fault(d.pointer+"/states", 0, "gives %d states with %d options, and the limit is %d", states, e.options, MaxStates)
	}
	if transitions > MaxTransitions {
		e.fault(d.pointer+"/transitions", 0, "gives %d transitions with %d options, and the limit is %d",
			transitions, e.options, MaxTransitions)
	}
	return !allowance.exceeded() && states <= MaxStates && transitions <= MaxTransitions
}

func (e expansion) expandStarts() {
	t := e.template
	for _, n := range e.draft.states {
		if n.rest && t.rest != nil {
			e.fault(n.pointer, 0, `only one state can be "rest"; give this one its count`)
		}
		for _, option := range e.optionsOf(n) {
			formula := n.formulaOf(option)
			start := e.expand(formula, indexNamed(n.index, option)...)
			if used := e.graph.Variables(start); len(used) > 0 && used[0] < t.firstColumn() {
				e.fault(formula.Pointer, 0, `a start cannot depend on %s; write it with parameters and N, or as "rest"`,
					asTyped(e.places[used[0]]))
			} else if t.usesActor(e.graph, start) {
				e.fault(formula.Pointer, 0, `a start cannot depend on neighbours or a position; see "place" under "space"`)
			} else if e.graph.Uses(expr.Sigma, start) {
				e.fault(formula.Pointer, 0, "a start cannot call sigma; write it with parameters and N")
			}
			if n.rest {
				t.rest = append(t.rest, len(t.starts))
			}
			t.starts = append(t.starts, start)
			t.StatePointers = append(t.StatePointers, cmp.Or(formula.Pointer, n.pointer))
		}
	}
	if t.rest == nil && len(e.draft.states) > 0 {
		e.fault(e.draft.pointer+"/states", 0, `one state must be "rest", which is what the others leave of N`)
	}
}

// indexesOf lists the indexes that a rule is written out for: i, j, both or neither.
func (e expansion) indexesOf(r rule) []string {
	if e.template.legacy {
		return r.indexes
	}
	return slices.DeleteFunc([]string{"i", "j"}, func(index string) bool {
		return !slices.Contains(r.indexes, index) && (r.rate.Syntax == nil || !r.rate.Syntax.Uses(index, e.expander.Functions))
	})
}

// expandRule writes a rule out, and returns the actor's state for each of its transitions.
func (e expansion) expandRule(r rule, inSpace bool) (actors []int) {
	t, before := e.template, len(e.template.moves)
	for _, indexes := range choices(e.indexesOf(r), e.options) {
		rate := e.expand(r.rate, indexes...)
		left, leftOK := e.statesOf(r, r.left, indexes)
		right, rightOK := e.statesOf(r, r.right, indexes)
		if r.faulty || !leftOK || !rightOK || len(left) != len(right) {
			return actors
		}
		changes := map[int]int{}
		for position := range left {
			changes[left[position]]--
			changes[right[position]]++
		}
		transition := Transition{Needs: Terms(left), Changes: termsOf(changes)}
		// A[i] -> A[1] does nothing for i = 1. X + Y -> Y + X changes no count, but in space it is an exchange.
		if len(transition.Changes) == 0 && (!inSpace || slices.Equal(left, right)) {
			continue
		}
		t.moves = append(t.moves, Move{Left: left, Right: right, Text: e.write(runsOf(left)) + " -> " + e.write(runsOf(right))})
		t.moveRates = append(t.moveRates, rate)
		if len(transition.Changes) > 0 {
			transition.Text = e.write(transition.Needs) + " -> " + e.write(Terms(right))
			t.transitions, t.rates = append(t.transitions, transition), append(t.rates, rate)
			t.ratePointers, actors = append(t.ratePointers, r.pointer), append(actors, left[0])
		}
	}
	if len(t.moves) == before {
		e.fault(r.pointer, 1, "changes nothing, because its sides are the same; mend one, or remove it")
	}
	return actors
}

// statesOf returns the state of each agent on one side, in order.
func (e expansion) statesOf(r rule, side []member, indexes []expr.Index) (states []int, ok bool) {
	ok = true
	for _, m := range side {
		state, err := e.stateOf(m, indexes)
		if err != nil {
			e.fault(r.pointer, m.column, "%v", err)
			ok = false
		}
		states = append(states, slices.Repeat([]int{state}, m.agents)...)
	}
	return states, ok
}

// runsOf counts the agents of one state that follow each other.
func runsOf(states []int) (runs []Term) {
	for i, state := range states {
		if i == 0 || state != states[i-1] {
			runs = append(runs, Term{State: state})
		}
		runs[len(runs)-1].Agents++
	}
	return runs
}

func (e expansion) stateOf(m member, indexes []expr.Index) (int, error) {
	reference := expr.Reference{Name: m.name}
	if i := slices.IndexFunc(indexes, func(index expr.Index) bool { return index.Name == m.index }); i >= 0 {
		reference.Option = indexes[i].Option
	} else if m.index != "" {
		reference.Option, _ = strconv.Atoi(m.index) // parseSide has checked it
		if reference.Option < 1 || reference.Option > e.options {
			return 0, fmt.Errorf("there is no option %.10s; options count from 1 to %d", m.index, e.options)
		}
	}
	stateNames := e.names[:len(e.draft.states)]
	if stem, _ := SplitOption(m.name); !slices.Contains(stateNames, m.name) && !slices.Contains(stateNames, stem) {
		if nearest := spelling.Nearest(m.name, stateNames); nearest != "" {
			return 0, fmt.Errorf("%.40q is not a state; did you mean %q?", m.name, nearest)
		}
		return 0, fmt.Errorf(`%.40q is not a state; declare it under "states"`, m.name)
	}
	state, err := e.find(reference, e.options)
	switch {
	case err != nil && reference.Option == 0 && e.entries[m.name].indexed:
		return 0, fmt.Errorf("%s is one state for each option; write %[1]s[i] or %[1]s[1]", m.name)
	case err == nil && state >= len(e.template.States):
		return 0, errors.New(`this is not a state; declare it under "states"`)
	}
	return state, err
}

func termsOf(agents map[int]int) (terms []Term) {
	for _, state := range slices.Sorted(maps.Keys(agents)) {
		if agents[state] != 0 {
			terms = append(terms, Term{State: state, Agents: agents[state]})
		}
	}
	return terms
}

func (e expansion) write(side []Term) string {
	members := make([]string, len(side))
	for i, term := range side {
		members[i] = asTyped(e.places[term.State])
		if term.Agents > 1 {
			members[i] = fmt.Sprint(term.Agents, " ", members[i])
		}
	}
	return strings.Join(members, " + ")
}
