package spec

import (
	"fmt"
	"slices"
	"strings"

	"waggle/internal/expr"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
	"waggle/internal/space"
)

// setting is a spec's space, with the numbers that are expressions still open.
type setting struct {
	space.Space
	formulas []spaceFormula
	values   *expr.Graph // has an output for each of the formulas, and a variable for each column
	written  object
	names    map[string]int32 // the number of each agent of the user's own graph that a place lists
	// placePointers says where each of the Places was given.
	placePointers []string
}

type spaceFormula struct {
	model.Formula
	number space.Number
}

// spaceKeys are those that a space of a type can have.
func spaceKeys(t space.Type) []string {
	keys := []string{"type"}
	switch t {
	case space.OwnGraph:
		keys = append(keys, linkKeys...)
	case space.Arena:
		keys = append(keys, "shape")
	}
	for _, number := range t.Numbers() {
		keys = append(keys, number.Key)
	}
	return append(keys, "redraw", "place")
}

// readSpace reads all of a space but its places, which need the model's states.
func (s *Spec) readSpace(n node) {
	if !n.given() {
		return
	}
	// Even a faulty space is one, and may be an arena, so that the model's own faults are the only others reported.
	s.space = &setting{Space: space.Space{Type: space.Arena, Redraw: true}}
	if !n.is(jsondoc.Object) {
		n.fault(`must be an object, such as {"type": "random", "degree": 8}, not %s`, n.Kind)
		return
	}
	for _, key := range n.givenKeys() { // also of an unknown type or key, so that their parameters count as used
		if item := n.key(key); item.is(jsondoc.String) && spaceHasNumber(key) {
			s.parseFormula(item)
		}
	}
	if !choose(n.key("type"), space.Types(), &s.space.Type) {
		return
	}
	for _, key := range n.keys(spaceKeys(s.space.Type), s.space.whyUnknown) {
		if n.key(key).given() && !slices.Contains(linkKeys, key) {
			s.space.written.add(key, compact(n.key(key)))
		}
	}
	s.space.Redraw = n.key("redraw").flagOr(true) || !s.space.Type.IsRandom()
	switch s.space.Type {
	case space.OwnGraph:
		s.readLinks(n)
	case space.Arena:
		choose(n.key("shape"), space.Shapes, &s.space.Shape)
	}
	for _, number := range s.space.Type.Numbers() {
		switch item := n.key(number.Key); {
		case item.is(jsondoc.String):
			s.space.formulas = append(s.space.formulas, spaceFormula{Formula: s.typed.formulas[item.pointer], number: number})
		case item.given():
			*number.In(&s.space.Space) = item.number(rangeOf(number))
		case number.Required:
			item.fault(`is required in a space of the type %s: a number, or the name of a parameter to vary`, s.space.Type)
		}
	}
}

func rangeOf(number space.Number) model.Parameter {
	return model.Parameter{Min: number.Min, Max: number.Max}
}

func spaceHasNumber(key string) bool {
	return slices.ContainsFunc(space.Types(), func(t space.Type) bool {
		return slices.ContainsFunc(t.Numbers(), func(number space.Number) bool { return number.Key == key })
	})
}

// choose reads one of some words, and reports whether it could.
func choose[Word ~string](n node, words []Word, chosen *Word) bool {
	texts := make([]string, len(words))
	for i, word := range words {
		texts[i] = string(word)
	}
	if !n.given() {
		n.fault("is required; choose from %s", strings.Join(texts, ", "))
		return false
	}
	i := n.choice(texts)
	if i >= 0 {
		*chosen = words[i]
	}
	return i >= 0
}

func (s *setting) whyUnknown(key string) string {
	var owners []string
	for _, t := range space.Types() {
		if slices.Contains(spaceKeys(t), key) {
			owners = append(owners, string(t))
		}
	}
	if len(owners) == 0 {
		return ""
	}
	return fmt.Sprintf("is a key of the type %s, and not of %s; remove it", strings.Join(owners, " or "), s.Type)
}

// expandSpace completes the space, now that the parameters and the states are known.
func (s *Spec) expandSpace(root node) {
	if s.space == nil {
		return
	}
	var formulas []model.Formula
	for _, f := range s.space.formulas {
		formulas = append(formulas, f.Formula)
	}
	s.space.values = model.ExpandSettings(s.layout(), formulas, root.report)
	if place := root.key("space").key("place"); place.given() && s.template != nil {
		s.readPlaces(place)
	}
}

// SpaceOf is where a swarm of the spec is, or nil if it is well mixed.
func (s *Spec) SpaceOf(swarm model.Swarm) *space.Space {
	if s.space == nil {
		return nil
	}
	at := s.space.Space
	at.Agents = swarm.Size()
	for i, value := range swarm.Evaluate(s.space.values) {
		*s.space.formulas[i].number.In(&at) = value
	}
	return &at
}

// checkSpace finds why a swarm's space cannot exist.
func (s *Spec) checkSpace(swarm model.Swarm) (fault model.Fault, found bool) {
	at := s.SpaceOf(swarm)
	for _, f := range s.space.formulas {
		if value := *f.number.In(at); unmet(rangeOf(f.number), value) != "" {
			detail := fmt.Sprintf("gives %s, which must be %s", format(value), unmet(rangeOf(f.number), value))
			return model.Fault{Pointer: f.Pointer, Detail: detail}, true
		}
	}
	if impossible := at.Check(); impossible != nil {
		return model.Fault{Pointer: strings.TrimSuffix("/space/"+impossible.Key, "/"), Detail: impossible.Detail}, true
	}
	return s.checkPlaces(swarm)
}
