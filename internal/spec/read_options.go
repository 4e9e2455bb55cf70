package spec

import (
	"math"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

const noQuorum = `a model with no options has no quorum; write the condition under "reach", as in {"most": "X >= 0.7 * N"}`

// decideOptions settles what the options of a typed model are. With no quality they are equally good, and with no
// committed states either there are none.
func (s *Spec) decideOptions(root node) {
	if !s.isTyped() {
		return
	}
	qualities, commits := keysOf(root, model.Quality), root.key("model").key("committed").given()
	if len(qualities) == 0 {
		s.Model.Parameters = slices.DeleteFunc(slices.Clone(s.Model.Parameters), func(p model.Parameter) bool {
			return p.Name == model.Quality
		})
		s.noOptions, s.mayObserveStates = !commits, !commits
	}
	// A variant whose model has no place for options ignores those that it shares with others.
	used := usageOf(s.typed.mentions)
	if commits || s.typed.draft.HasIndexedState() || used.named[model.Quality] || used.stems[model.Quality] {
		return
	}
	s.mayObserveStates = true
	if s.noOptions && !used.named[OptionsName] && !used.named["i"] && !used.named["j"] && !s.writesIndex() {
		for _, section := range []string{"parameters", "vary"} {
			if n := root.key(section).key(OptionsName); n.given() {
				n.useless(`counts the options, but the model has none; remove it, or list their states under "committed"`)
			}
		}
	}
	for _, n := range qualities {
		n.dispensable(`marks the best option, but the model has none; remove it, or list their states under "committed"`)
	}
}

// keysOf finds where a parameter, or one option's value of it, is given or varied.
func keysOf(root node, parameter string) (found []node) {
	for _, section := range []node{root.key("parameters"), root.key("vary")} {
		for _, key := range section.givenKeys() {
			if stem, _ := model.SplitOption(key); stem == parameter {
				found = append(found, section.key(key))
			}
		}
	}
	return found
}

// countable reports whether a list gives a valid number of options.
func countable(list node) bool {
	return list.is(jsondoc.Array) && len(list.Items) >= model.MinOptions && len(list.Items) <= model.MaxOptions
}

// countOptions reports whether the options can be counted. If not it assumes the most, so that the rest of the spec can
// still be checked.
func (s *Spec) countOptions(root node) bool {
	parameters, count := root.key("parameters"), math.NaN()
	list := parameters.key(model.Quality)
	if !s.hasQuality() && !s.countsOptions && (!s.noOptions || s.writesIndex()) {
		list = firstList(root)
	}
	switch {
	case countable(list):
		count = float64(len(list.Items))
	case list.is(jsondoc.Array):
		list.fault("must list from %d to %d options, not %d", model.MinOptions, model.MaxOptions, len(list.Items))
	case s.countsOptions && root.key("vary").key(OptionsName).given():
		count = float64(s.Options)
	case s.countsOptions:
		count = parameters.key(OptionsName).number(optionCount)
	case s.hasQuality():
		list.fault(`must be a list with a quality for each option, such as [9, 10], unless "options" gives their number`)
	case s.noOptions && !s.writesIndex() && !slices.ContainsFunc(s.Model.Parameters, isPerOption):
		count = 0
	default:
		parameters.key(OptionsName).fault(`is required, since no list says how far an index runs; add "options": 2, or more`)
	}
	if s.Options = model.MaxOptions; count >= 0 {
		s.Options = int(count)
	}
	return count >= 0
}

// firstList finds the list that counts the options in the place of the qualities. It is not given if there is none.
func firstList(root node) node {
	typed := root.key("model")
	if committed := typed.key("committed"); committed.is(jsondoc.Array) {
		return committed
	}
	for _, section := range []node{typed.key("states"), typed.key("define"), root.key("parameters")} {
		for _, key := range section.givenKeys() {
			if n := section.key(key); n.is(jsondoc.Array) {
				return n
			}
		}
	}
	return root.key("parameters").key(model.Quality)
}

// writesIndex reports whether a declaration or an expression has an index in brackets.
func (s *Spec) writesIndex() bool {
	return s.typed.draft.DeclaresIndex() ||
		slices.ContainsFunc(s.typed.mentions, func(m expr.Mention) bool { return m.Indexed })
}

func isPerOption(p model.Parameter) bool { return p.PerOption }

func (s *Spec) hasQuality() bool {
	_, has := s.Model.Parameter(model.Quality)
	return has
}

// observeStates gives a model with no options its default: each state's mean on the plateau, as a fraction of the swarm.
func (s *Spec) observeStates(root node) {
	if !s.noOptions || s.template == nil || len(s.Observed) > 0 || !s.Traits().HasPlateau {
		return
	}
	s.template.ObserveStates()
	s.Observed, s.observesStates = s.template.States, true
	if !root.stored && len(root.faults) == 0 {
		s.checkColumnNames(root)
	}
}

// whyNoQuorum is the fault of an "until" that names a quorum which the spec lacks.
func (s *Spec) whyNoQuorum() string {
	if s.noOptions {
		return noQuorum + `, and name it here`
	}
	return `needs a quorum; add one under "parameters", such as "quorum": 0.7`
}
