package model

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"waggle/internal/expr"
)

// The limits of a typed model. Those of one expression are in package expr.
const (
	MaxStates      = 256
	MaxTransitions = 4096
	maxNameLength  = 64
)

// restWord is the start of the state that takes what the others leave.
const restWord = "rest"

// Text is something that a user typed, with the JSON pointer to it.
type Text struct{ Pointer, Source string }

// Declaration gives a name, such as "voice[i]", an expression, or a list with one for each option.
type Declaration struct {
	Pointer, Key string
	Values       []Text
	List         bool
}

// Definition is a model as it was typed.
type Definition struct {
	Pointer        string
	States, Define []Declaration
	Transitions    []Text
	Committed      Declaration   // with no values for the default, and no key
	Observed       []Declaration // no part of the model, but written in its names
	Conditions     []Declaration // likewise
}

// Fault is a slip in a definition, with its fix.
type Fault struct {
	Pointer string
	Column  int // in the text there, from 1; or 0 for all of it
	Detail  string
}

// Draft is a parsed definition.
type Draft struct {
	// Mentions are the names that its expressions use.
	Mentions []expr.Mention

	pointer                   string
	states, defines, observed []named
	functions                 []ownFunction
	rules                     []rule
	committed                 named
	conditions                []named
	*faults
}

// faults passes each fault on once, though a line with an index is expanded many times.
type faults struct {
	report func(Fault)
	seen   map[Fault]bool // without their details
}

func newFaults(report func(Fault)) *faults { return &faults{report: report, seen: map[Fault]bool{}} }

// ignoredFaults is for a second reading of what has been checked already.
func ignoredFaults() *faults { return newFaults(func(Fault) {}) }

func (f *faults) fault(pointer string, column int, detail string, args ...any) {
	if place := (Fault{Pointer: pointer, Column: column}); !f.seen[place] {
		f.seen[place] = true
		f.report(Fault{Pointer: pointer, Column: column, Detail: fmt.Sprintf(detail, args...)})
	}
}

// Formula is a parsed expression with its place.
type Formula struct {
	Text
	expr.Parsed
	offset int // the characters before the expression in its text
}

func (f Formula) origin() expr.Origin { return expr.Origin{Pointer: f.Pointer, Offset: f.offset} }

// placeFault counts a fault's column from the start of its whole text.
func placeFault(f expr.Fault) Fault {
	return Fault{Pointer: f.Origin.Pointer, Column: f.Origin.Offset + f.Column, Detail: f.Detail}
}

// ParseFormula reads an expression, and reports its faults.
func ParseFormula(text Text, report func(Fault)) Formula { return newFaults(report).parse(text, 0) }

func (f *faults) parse(text Text, offset int) Formula {
	formula := Formula{Text: text, Parsed: expr.Parse(text.Source), offset: offset}
	f.within(formula, formula.Faults)
	return formula
}

func (f *faults) within(formula Formula, found []expr.Fault) {
	for _, fault := range found {
		f.fault(formula.Pointer, formula.offset+fault.Column, "%s", fault.Detail)
	}
}

// named is a parsed declaration.
type named struct {
	pointer  string
	name     string
	index    string // the name of the option's number, or "" if there is one value for all
	formulas []Formula
	list     bool
	rest     bool
}

// formulaOf returns the expression of an option, counted from 1, or the only one.
func (n named) formulaOf(option int) Formula {
	if n.list && option >= 1 && option <= len(n.formulas) {
		return n.formulas[option-1]
	} else if n.list || len(n.formulas) == 0 {
		return Formula{}
	}
	return n.formulas[0]
}

// Parse reads a definition. It reports each fault and goes on, as does the Draft's Expand.
func Parse(definition Definition, report func(Fault)) *Draft {
	d := &Draft{pointer: definition.Pointer, faults: newFaults(report)}
	for _, declaration := range definition.States {
		d.states = d.declare(d.states, declaration, true)
	}
	for _, declaration := range definition.Define {
		if strings.Contains(declaration.Key, "(") {
			d.declareFunction(declaration)
		} else {
			d.defines = d.declare(d.defines, declaration, false)
		}
	}
	for _, text := range definition.Transitions {
		d.rules = append(d.rules, d.parseRule(text))
	}
	d.committed = d.parseValues(named{index: "i"}, definition.Committed)
	for _, declaration := range definition.Conditions {
		d.conditions = append(d.conditions, d.parseValues(named{name: declaration.Key}, declaration))
	}
	for _, declaration := range definition.Observed {
		d.observed = append(d.observed, d.parseValues(named{name: declaration.Key}, declaration))
	}
	return d
}

func (d *Draft) parseValues(n named, declaration Declaration) named {
	n.pointer, n.list = declaration.Pointer, declaration.List
	for _, text := range declaration.Values {
		n.formulas = append(n.formulas, d.parseExpression(text, 0))
	}
	return n
}

func (d *Draft) parseExpression(text Text, offset int) Formula {
	formula := d.parse(text, offset)
	d.Mentions = append(d.Mentions, formula.Mentions...)
	return formula
}

var (
	wholeName    = regexp.MustCompile(`^` + expr.NamePattern + `$`)
	declaredName = regexp.MustCompile(`^\s*([^\[\]]*?)\s*(?:\[\s*([^\[\]]+?)\s*\])?\s*$`)
)

func (d *Draft) declare(list []named, declaration Declaration, isState bool) []named {
	n := named{name: declaration.Key}
	if parts := declaredName.FindStringSubmatch(declaration.Key); parts != nil {
		n.name, n.index = parts[1], parts[2]
	}
	switch values := declaration.Values; {
	case WhyNoName(n.name) != "":
		d.fault(declaration.Pointer, 0, "%s", WhyNoName(n.name))
	case n.index != "" && !wholeName.MatchString(n.index):
		d.fault(declaration.Pointer, 0, `write "%s[i]", once, with a list if the options differ`, n.name)
		n.index = "i"
	case d.Declares(n.name):
		d.fault(declaration.Pointer, 0, "%s is declared twice; give one of the two a new name", n.name)
	case declaration.List && n.index == "":
		d.fault(declaration.Pointer, 0, `a list has a value for each option; write "%s[i]"`, n.name)
	case isState && len(values) == 1 && strings.EqualFold(strings.TrimSpace(values[0].Source), restWord):
		n.rest, declaration.Values, declaration.List = true, nil, false
	}
	n = d.parseValues(n, declaration)
	if d.Declares(n.name) {
		return list
	}
	return append(list, n)
}

// Declares reports whether a name is a state or is defined.
func (d *Draft) Declares(name string) bool {
	is := func(n named) bool { return n.name == name }
	return slices.ContainsFunc(d.states, is) || slices.ContainsFunc(d.defines, is) ||
		slices.ContainsFunc(d.functions, func(f ownFunction) bool { return f.name == name })
}

// WhyNoName says why a word cannot name a state, a parameter or anything else. It is empty if it can.
func WhyNoName(name string) string {
	meanings := map[string]string{
		"N": "the swarm's size", SwarmSize: "the swarm's size", "t": "the time", "i": "an index", "j": "an index",
		restWord: "the start of one state",
	}
	switch {
	case !wholeName.MatchString(name) || utf8.RuneCountInString(name) > maxNameLength:
		return fmt.Sprintf("is not a name; write a letter, then up to %d letters, digits or underscores", maxNameLength-1)
	case expr.IsReserved(name):
		return fmt.Sprintf("%s is a function or a word of the language; choose another name", name)
	case meanings[name] != "":
		return fmt.Sprintf("%s stands for %s; choose another name", name, meanings[name])
	}
	return ""
}
