package spec

import (
	"slices"
	"strconv"

	"waggle/internal/expr"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// runKeys would be mistaken for the run's own settings if a model had parameters of their names.
var runKeys = []string{"t_max", "bin_width", "realizations", "seed"}

// parseFormulas parses every text among the parameters.
func (s *Spec) parseFormulas(parameters node) {
	for _, key := range parameters.givenKeys() {
		for _, item := range parameters.key(key).items() {
			if item.is(jsondoc.String) {
				s.parseFormula(item)
			}
		}
	}
}

func (s *Spec) parseFormula(n node) {
	formula := model.ParseFormula(model.Text{Pointer: n.pointer, Source: n.Text}, n.report)
	s.typed.formulas[n.pointer] = formula
	s.typed.mentions = append(s.typed.mentions, formula.Mentions...)
}

// usage is how the expressions of a spec use its names.
type usage struct {
	named   map[string]bool
	indexed map[string]bool // as in zealots[i]
	stems   map[string]bool // as in zealots_1
}

func usageOf(mentions []expr.Mention) usage {
	u := usage{named: map[string]bool{}, indexed: map[string]bool{}, stems: map[string]bool{}}
	for _, m := range mentions {
		if !u.named[m.Name] {
			stem, _ := model.SplitOption(m.Name)
			u.stems[stem] = true
		}
		u.named[m.Name] = true
		u.indexed[m.Name] = u.indexed[m.Name] || m.Indexed
	}
	return u
}

// declareParameters adds to the model's parameters those that the spec gives and its expressions name, and the
// quorum's if it has one. Any other key is left to be reported as unknown.
func (s *Spec) declareParameters(parameters, vary node) {
	used, hasQuorum := usageOf(s.typed.mentions), false
	s.countsOptions = meansCount(parameters, vary, used)
	var own []model.Parameter
	for _, key := range slices.Concat(parameters.givenKeys(), vary.givenKeys()) {
		name, perOption := s.parameterOf(key, parameters, used)
		_, isModels := s.Model.Parameter(name)
		switch i := slices.IndexFunc(own, func(p model.Parameter) bool { return p.Name == name }); {
		case name == model.QuorumShare || name == model.QuorumAfter:
			hasQuorum = !s.noOptions
		case name == OptionsName && s.countsOptions:
		case i >= 0:
			own[i].PerOption = own[i].PerOption || perOption
		case isModels || !s.mayNameParameter(name):
		case !used.named[name] && (!perOption || !used.stems[name]):
			s.typed.unused = append(s.typed.unused, name)
		default:
			p := model.OwnParameter(name)
			p.PerOption, p.Added = perOption, !s.isTyped()
			own = append(own, p)
		}
	}
	if s.isTyped() {
		s.Model.Parameters = slices.Insert(slices.Clone(s.Model.Parameters), len(s.Model.Parameters)-1, own...) // before the size
	} else {
		s.Model.Parameters = slices.Concat(s.Model.Parameters, own)
	}
	if s.space != nil && s.space.Given != nil {
		size := slices.IndexFunc(s.Model.Parameters, func(p model.Parameter) bool { return p.Name == model.SwarmSize })
		s.Model.Parameters[size].Default = float64(s.space.Given.Agents())
	}
	if s.countsOptions {
		s.Model.Parameters = append(s.Model.Parameters, optionCount)
	}
	if hasQuorum {
		s.Model.Parameters = append(s.Model.Parameters, model.QuorumParameters...)
	}
}

// meansCount reports whether "options" is the number of options. Beside a list of qualities it is the user's own
// parameter if an expression names it, and else it may only repeat the length of that list.
func meansCount(parameters, vary node, used usage) bool {
	if leavesCountOpen(parameters, vary) {
		return true
	}
	count := parameters.key(OptionsName)
	if !count.is(jsondoc.Number) || vary.key(OptionsName).given() || used.named[OptionsName] {
		return false
	}
	x, _ := strconv.ParseFloat(count.Text, 64)
	return x == float64(len(parameters.key(model.Quality).Items))
}

// parameterOf returns the parameter that a key gives, and whether the key shows it to have a value for each option.
// k_1 is one option's k only if k is a list or takes an index somewhere; else it is a name of its own.
func (s *Spec) parameterOf(key string, parameters node, used usage) (name string, perOption bool) {
	stem, option := model.SplitOption(key)
	if option >= 0 && (stem == model.QuorumShare || used.indexed[stem] || s.givenByOption(parameters.key(stem))) {
		return stem, true
	}
	if n := parameters.key(key); n.is(jsondoc.Array) && s.noOptions && !s.countsOptions && !s.writesIndex() {
		return key, false // the list is most likely meant as an axis, and is refused as such
	}
	return key, s.givenByOption(parameters.key(key))
}

// givenByOption reports whether a value is a list, or a formula in i.
func (s *Spec) givenByOption(n node) bool {
	return n.is(jsondoc.Array) || slices.Contains(s.typed.formulas[n.pointer].Mentions, expr.Mention{Name: "i"})
}

func (s *Spec) mayNameParameter(name string) bool {
	return model.WhyNoName(name) == "" && !s.typed.draft.Declares(name) &&
		!isResponseParameter(name) && !slices.Contains(runKeys, name)
}
