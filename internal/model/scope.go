package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"waggle/internal/expr"
)

// scope turns names into the nodes of one graph. A place in its table is the variable of that number, unless a
// formula stands for it.
type scope struct {
	table
	*faults
	graph    *expr.Graph
	expander *expr.Expander
	options  int
	formulas map[int]indexedFormula // by place

	expanded  map[int]expr.ID
	functions map[string]function
	open      []int // the places whose formulas are being expanded, the innermost last
}

// indexedFormula is a formula with the option that it is read for, if any.
type indexedFormula struct {
	Formula
	indexes []expr.Index
}

func newScope(options int, f *faults, tidily bool) *scope {
	s := &scope{
		faults:   f,
		graph:    &expr.Graph{Tidies: tidily},
		options:  options,
		formulas: map[int]indexedFormula{},
		expanded: map[int]expr.ID{},
	}
	s.expander = &expr.Expander{Graph: s.graph, Options: options, Scope: s}
	return s
}

// addParameters gives the parameters the next places.
func (s *scope) addParameters(layout Layout) {
	first := len(s.places)
	s.table.addParameters(layout)
	end := len(s.places)
	s.expander.IsParameter = func(place int) bool { return first <= place && place < end }
}

// Resolve returns the node that a name stands for.
func (s *scope) Resolve(r expr.Reference) (expr.ID, error) {
	place, err := s.find(r, s.options)
	if f := s.expander.Functions[r.Name]; err != nil && f != nil {
		return 0, fmt.Errorf("%s is a function; write %[1]s(%s)", r.Name, strings.Join(f.Arguments, ", "))
	} else if err != nil {
		return 0, err
	}
	if start := slices.Index(s.open, place); start >= 0 {
		var cycle []string
		for _, step := range append(slices.Clone(s.open[start:]), place) {
			cycle = append(cycle, asTyped(s.places[step]))
		}
		return 0, fmt.Errorf("%s depends on itself: %.200s; give one of these a value", cycle[0], strings.Join(cycle, " → "))
	}
	return s.at(place), nil
}

// function writes out a call of a function that the model adds to those of the language.
type function func(args []expr.ID) (expr.ID, error)

// Call returns the node of a call, if the scope has the function.
func (s *scope) Call(name string, args []expr.ID) (id expr.ID, known bool, err error) {
	if s.functions[name] == nil {
		return 0, false, nil
	}
	id, err = s.functions[name](args)
	return id, true, err
}

func (s *scope) at(place int) expr.ID {
	formula, isFormula := s.formulas[place]
	if !isFormula {
		return s.graph.Variable(place)
	}
	if _, done := s.expanded[place]; !done {
		s.open = append(s.open, place)
		id := s.expand(formula.Formula, formula.indexes...)
		s.expanded[place] = id
		s.open = s.open[:len(s.open)-1]
	}
	return s.expanded[place]
}

// expand gives NaN for a formula that could not be parsed.
func (s *scope) expand(f Formula, indexes ...expr.Index) expr.ID {
	if f.Syntax == nil {
		return s.graph.Constant(math.NaN())
	}
	id, found := s.expander.Expand(f.Syntax, f.origin(), indexes...)
	s.reportAll(found)
	return id
}

func (s *scope) reportAll(found []expr.Fault) {
	for _, f := range found {
		placed := placeFault(f)
		s.fault(placed.Pointer, placed.Column, "%s", placed.Detail)
	}
}

// budget refuses formulas that are too large to write out, before any is.
type budget struct {
	*faults
	options int
	terms   float64
}

// spend counts a formula that is read so many times.
func (b *budget) spend(f Formula, times int) {
	if f.Syntax == nil || b.exceeded() {
		return
	}
	if b.terms += f.Syntax.Terms(b.options) * float64(times); b.exceeded() {
		b.fault(f.Pointer, 0, `with this, the expressions have %.3g terms once their indexes and sums are written out, `+
			`and the limit is %d; name shared parts and inner sums under "define"`, b.terms, expr.MaxTerms)
	}
}

func (b *budget) exceeded() bool { return b.terms > expr.MaxTerms }

// ExpandParameters writes out the parameters that are expressions of others, given by column. The graph has an
// output and a variable for each column. In the expression of one option's value, i is that option.
func ExpandParameters(layout Layout, formulas map[int]Formula, report func(Fault)) *expr.Graph {
	tidied := expandParameters(layout, formulas, newFaults(report), !layout.Legacy)
	if tidied == nil || !tidied.Moved() || tidied.Defers() { // Ranges are unrolled tidily.
		return tidied
	}
	// A cell's random numbers depend on its parameters' last bits, so those stay wherever they do no harm.
	return expr.Reconcile(expandParameters(layout, formulas, ignoredFaults(), false), tidied, 0)
}

func expandParameters(layout Layout, formulas map[int]Formula, found *faults, tidily bool) *expr.Graph {
	s := newScope(layout.Options, found, tidily)
	s.addParameters(layout)
	allowance := budget{faults: s.faults, options: layout.Options}
	for column, place := range s.places {
		if formula, ok := formulas[column]; ok {
			s.formulas[column] = indexedFormula{Formula: formula, indexes: indexNamed("i", place.Option)}
			allowance.spend(formula, 1)
		}
	}
	if allowance.exceeded() {
		return nil
	}
	for column := range s.places {
		id := s.at(column)
		s.graph.Outputs = append(s.graph.Outputs, id)
		if formula, ok := formulas[column]; ok && s.graph.Uses(expr.Sigma, id) {
			s.fault(formula.Pointer, 0, `a parameter cannot call sigma; put the expression in a typed model, under "define"`)
		}
	}
	return s.graph
}

// ExpandSettings writes out expressions of the parameters that are not parameters themselves. The graph has an output
// for each, and a variable for each column.
func ExpandSettings(layout Layout, formulas []Formula, report func(Fault)) *expr.Graph {
	s := newScope(layout.Options, newFaults(report), true)
	s.addParameters(layout)
	allowance := budget{faults: s.faults, options: layout.Options}
	for _, formula := range formulas {
		if allowance.spend(formula, 1); allowance.exceeded() {
			return nil
		}
		id := s.expand(formula)
		if s.graph.Outputs = append(s.graph.Outputs, id); s.graph.Uses(expr.Sigma, id) {
			s.fault(formula.Pointer, 0, "cannot call sigma; write it with parameters and N")
		}
	}
	return s.graph
}

// indexNamed binds a name to an option, unless that is 0.
func indexNamed(name string, option int) []expr.Index {
	if option == 0 {
		return nil
	}
	return []expr.Index{{Name: name, Option: option}}
}
