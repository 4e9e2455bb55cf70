package spec

import (
	"slices"
	"strings"

	"waggle/internal/expr"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// The limits on what is typed. Those after expansion are in package model.
const (
	maxDeclarations = 1024 // of states, of definitions, and of parameters
	maxObserved     = 32
	maxTypedBytes   = 256 << 10
)

var modelKeys = []string{"states", "define", "transitions", "committed"}

// asTyped holds the parts of a spec that are expressions.
type asTyped struct {
	draft      *model.Draft
	mentions   []expr.Mention           // by the model, the observed expressions and the formulas
	formulas   map[string]model.Formula // by pointer
	unused     []string                 // keys among the parameters that nothing names
	callsSigma bool

	// The spec is written back with these as they were typed. Each is empty if it holds no expression.
	model, observe, reach string
	parameters            object
}

// readModel parses the model, and what is observed on it. It reports whether the parameters can then be read.
func (s *Spec) readModel(root node) bool {
	n, observe := root.key("model"), root.key("observe")
	for _, part := range []node{n, observe, root.key("reach"), root.key("parameters")} {
		if part.given() && textBytes(part.Value) > maxTypedBytes {
			part.fault("holds more than %d bytes of text; write repeated parts once, with an index", maxTypedBytes)
			return false
		}
	}
	var definition model.Definition
	switch {
	case n.is(jsondoc.Object):
		s.Model, s.typed.model = model.Typed, compact(n)
		s.typed.callsSigma = true // until the model is understood, so that the responses are checked
		if definition = readDefinition(n); definition.States == nil {
			return false
		}
	case s.chooseBuiltIn(n):
		definition = s.Model.Definition()
	default:
		return false
	}
	if observe.given() {
		definition.Observed = s.readObserved(observe)
		s.typed.observe = compact(observe)
	}
	definition.Conditions = s.readReach(root.key("reach"))
	s.typed.draft = model.Parse(definition, root.report)
	s.typed.mentions, s.typed.formulas = s.typed.draft.Mentions, map[string]model.Formula{}
	return true
}

func textBytes(v *jsondoc.Value) (total int) {
	for _, item := range v.Items {
		total += textBytes(item)
	}
	return total + len(v.Text)
}

func (s *Spec) chooseBuiltIn(n node) bool {
	chosen := 0
	if n.given() && !n.is(jsondoc.String) {
		n.fault(`must be the name of a built-in model, or an object with "states" and "transitions", not %s`, n.Kind)
		return false
	} else if n.given() {
		var names []string
		for _, m := range model.Models {
			names = append(names, m.Name)
		}
		if chosen = n.choice(names); chosen < 0 {
			return false
		}
	}
	s.Model = model.Models[chosen]
	return true
}

func readDefinition(n node) model.Definition {
	n.keys(modelKeys, func(key string) string {
		if slices.Contains(topKeys, key) {
			return `belongs at the top level of the spec, beside "model"`
		}
		return ""
	})
	d := model.Definition{Pointer: n.pointer}
	if states := n.key("states"); !states.is(jsondoc.Object) || len(states.givenKeys()) == 0 {
		states.fault(`must give each state its count at the start, such as {"U": "rest", "A[i]": 0}`)
	} else {
		d.States = readDeclarations(states, maxDeclarations)
	}
	if define := n.key("define"); define.given() {
		d.Define = readDeclarations(define, maxDeclarations)
	}
	switch transitions := n.key("transitions"); {
	case !transitions.is(jsondoc.Array) || len(transitions.Items) == 0:
		transitions.fault(`must be a list of transitions, such as ["U -> A[i] @ 0.1 * U"]`)
	case len(transitions.Items) > model.MaxTransitions:
		transitions.fault("holds %d transitions, and the limit is %d", len(transitions.Items), model.MaxTransitions)
	default:
		for _, item := range transitions.items() {
			if item.expect(jsondoc.String) {
				d.Transitions = append(d.Transitions, model.Text{Pointer: item.pointer, Source: item.Text})
			}
		}
	}
	if committed := n.key("committed"); committed.given() {
		d.Committed = readDeclaration(committed, "")
	}
	return d
}

func readDeclarations(n node, most int) (declarations []model.Declaration) {
	if !n.expect(jsondoc.Object) {
		return nil
	} else if len(n.Keys) > most {
		n.fault("has %d names, and the limit is %d", len(n.Keys), most)
		return nil
	}
	for _, key := range n.keys(n.Keys, nil) {
		if n.key(key).given() {
			declarations = append(declarations, readDeclaration(n.key(key), key))
		}
	}
	return declarations
}

func readDeclaration(n node, key string) model.Declaration {
	d := model.Declaration{Pointer: n.pointer, Key: key, List: n.is(jsondoc.Array)}
	for _, item := range n.items() {
		text := model.Text{Pointer: item.pointer, Source: item.Text}
		if !item.is(jsondoc.String) && !item.is(jsondoc.Number) {
			item.fault("must be a number or an expression in quotes, not %s", item.Kind)
			text.Source = "0"
		}
		d.Values = append(d.Values, text)
	}
	return d
}

func (s *Spec) readObserved(n node) []model.Declaration {
	observed := readDeclarations(n, maxObserved)
	for _, d := range observed {
		if stem, indexed := strings.CutSuffix(d.Key, "[i]"); indexed || d.List {
			n.key(d.Key).fault(`must be one expression; observe each option by itself, as "%s_1" and "%[1]s_2"`, stem)
		} else if why := model.WhyNoName(d.Key); why != "" {
			n.key(d.Key).fault("%s", why)
		}
		s.Observed = append(s.Observed, d.Key)
	}
	return observed
}

// expandModel writes out the formulas and the model, now that the parameters are known.
func (s *Spec) expandModel(root node) {
	formulas := map[int]model.Formula{}
	for i, c := range s.Columns {
		if c.formula != nil {
			formulas[i] = *c.formula
		}
	}
	if len(formulas) > 0 {
		s.formulas = model.ExpandParameters(s.layout(), formulas, root.report)
	}
	s.template = s.typed.draft.Expand(s.layout())
	if s.expandSpace(root); s.template == nil {
		return
	}
	s.typed.callsSigma = s.template.CallsSigma()
	s.checkConditions(root)
	for i, name := range s.Observed {
		if s.template.ObservesSigma(i) && !s.hasResponse() {
			root.key("observe").key(name).fault("calls sigma, which no rate does; write the curve out")
		}
	}
	if !root.stored { // a later release may add a column of the same name
		s.checkColumnNames(root)
	}
}
