package model

import (
	"regexp"
	"slices"
	"strings"

	"waggle/internal/expr"
)

// maxArguments bounds those of one function.
const maxArguments = 32

// ownFunction is a definition with arguments, such as "hill(x, n)".
type ownFunction struct {
	name      string
	arguments []string
	body      Formula
}

var functionHead = regexp.MustCompile(`^\s*([^()]*?)\s*\(([^()]*)\)\s*$`)

func (d *Draft) declareFunction(declaration Declaration) {
	var f ownFunction
	fault := func(detail string, args ...any) { d.fault(declaration.Pointer, 0, detail, args...) }
	head := functionHead.FindStringSubmatch(declaration.Key)
	if head != nil {
		f.name = head[1]
		if strings.TrimSpace(head[2]) != "" {
			f.arguments = strings.SplitN(head[2], ",", maxArguments+1)
		}
	}
	switch {
	case head == nil:
		fault(`is not the head of a function; write its name and its arguments, as in "hill(x, n)"`)
	case strings.Contains(f.name, "["):
		fault(`a function has no index; make the option an argument, as in "voice(k, x)"`)
	case WhyNoName(f.name) != "":
		fault("%s", WhyNoName(f.name))
	case d.Declares(f.name):
		fault("%s is declared twice; give one of the two a new name", f.name)
	case len(f.arguments) > maxArguments:
		fault("has more than %d arguments; a function can use parameters and states without them", maxArguments)
	case declaration.List:
		fault("a function is one expression, not a list; make the option an argument")
	}
	for i := range f.arguments {
		name := strings.TrimSpace(f.arguments[i])
		if f.arguments[i] = name; !wholeName.MatchString(name) || expr.IsReserved(name) {
			fault(`%.40q cannot name an argument; write plain names, as in "hill(x, n)"`, name)
		} else if slices.Contains(f.arguments[:i], name) {
			fault("has the argument %.40s twice; give one of the two a new name", name)
		}
	}
	for _, text := range declaration.Values {
		if f.body = d.parse(text, 0); f.body.Syntax != nil {
			f.body.Mentions = f.body.Syntax.Mentions(f.arguments...)
		}
		d.Mentions = append(d.Mentions, f.body.Mentions...)
	}
	if head != nil && !d.Declares(f.name) {
		d.functions = append(d.functions, f)
	}
}

func (e expansion) addFunctions(layout Layout) {
	e.expander.Functions = expr.Functions{}
	for _, f := range e.draft.functions {
		if _, isParameter := (Model{Parameters: layout.Parameters}).Parameter(f.name); isParameter {
			e.fault(f.body.Pointer, 0, "%s is a parameter; choose another name", f.name)
		}
		e.expander.Functions[f.name] = &expr.Function{Arguments: f.arguments, Body: f.body.Syntax, Origin: f.body.origin()}
	}
}
