package spec

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// readParameters reports whether the options could be counted.
func (s *Spec) readParameters(root node) (counted bool) {
	parameters, vary := root.key("parameters"), root.key("vary")
	for _, section := range []*node{&parameters, &vary} {
		if section.is(jsondoc.Object) && len(section.Keys) > maxDeclarations {
			section.fault("has %d names, and the limit is %d", len(section.Keys), maxDeclarations)
			section.Value = nil
		}
	}
	s.parseFormulas(parameters)
	s.decideOptions(root)
	s.declareParameters(parameters, vary)
	if s.isTyped() || len(s.typed.formulas) > 0 || len(s.Observed)+len(s.Reached) > 0 || s.countsOptions {
		s.typed.parameters = membersOf(parameters)
	}
	counted = s.countOptions(root)
	s.layOut()
	given := make([]bool, len(s.Columns))
	var keys []string
	if parameters.given() {
		keys = parameters.keys(s.parameterNames(), s.whyUnknown)
	}
	// One option's value overrides the value for all options, in whichever order they come.
	columns := map[string][]int{}
	for _, key := range keys {
		columns[key] = s.columnsNamed(key)
	}
	slices.SortStableFunc(keys, func(a, b string) int { return len(columns[b]) - len(columns[a]) })
	for _, key := range keys {
		if n := parameters.key(key); n.given() && (counted || key != model.Quality && (key != OptionsName || !s.countsOptions)) {
			s.readValues(n, columns[key], counted)
			for _, c := range columns[key] {
				given[c] = true
			}
		}
	}
	s.readAxes(vary)
	for _, a := range s.Axes {
		for _, c := range a.Columns {
			given[c] = true
		}
	}
	s.checkRequired(parameters, given, counted)
	return counted
}

func (s *Spec) checkRequired(parameters node, given []bool, counted bool) {
	for _, p := range s.Model.Parameters {
		columns := s.columnsNamed(p.Name)
		missing := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return given[c] })
		switch {
		case !p.Required || len(missing) == 0 || !counted && (p.Name == model.Quality || p == optionCount):
		case p.Name == model.Quality:
			parameters.key(p.Name).fault(`is required: a number for all options, or an expression such as "if(i == 1, 10, 9)"`)
		case len(missing) == len(columns) && p.Name == model.QuorumShare:
			parameters.key(p.Name).fault(`is required with quorum_after, here or under "vary"`)
		case len(missing) == len(columns):
			parameters.key(p.Name).fault(`is required by the model %s, here or under "vary"`, s.Model.Name)
		case counted && p.Name == model.QuorumShare:
			parameters.key(s.Columns[missing[0]].Name).fault("is required; give 2 to an option that is never to win")
		case counted:
			parameters.key(s.Columns[missing[0]].Name).fault("is required: every option needs a value")
		}
	}
}

// layOut lists the columns.
func (s *Spec) layOut() {
	for _, p := range s.Model.Parameters {
		column := Column{Name: p.Name, Parameter: p, Value: p.Default}
		if p.Required {
			column.Value = math.NaN()
		}
		if !p.PerOption {
			s.Columns = append(s.Columns, column)
			continue
		}
		for option := 1; option <= s.Options; option++ {
			column.Name, column.Option = fmt.Sprintf("%s_%d", p.Name, option), option
			s.Columns = append(s.Columns, column)
		}
	}
}

func (s *Spec) readValues(n node, columns []int, counted bool) {
	const toTrySeveral = `to try several, put the list under "vary"`
	switch {
	case !n.is(jsondoc.Array):
		s.readValue(n, columns...)
	case len(columns) == 1:
		n.fault("must be one number; " + toTrySeveral)
	case counted && len(n.Items) != len(columns) && (s.countsOptions || !s.hasQuality()):
		n.fault("must be one number, an expression in i, or a list of %d like the options, not of %d; "+toTrySeveral,
			len(columns), len(n.Items))
	case counted && len(n.Items) != len(columns):
		n.fault("must be one number, or a list of %d like quality, not of %d; "+toTrySeveral, len(columns), len(n.Items))
	default:
		for i, c := range columns[:min(len(columns), len(n.Items))] {
			s.readValue(n.item(i), c)
		}
	}
}

// readValue gives some columns of one parameter a number or a formula.
func (s *Spec) readValue(n node, columns ...int) {
	value, formula := math.NaN(), (*model.Formula)(nil)
	if n.is(jsondoc.String) {
		formula = new(s.typed.formulas[n.pointer])
	} else {
		value = n.number(s.Columns[columns[0]].Parameter)
	}
	for _, c := range columns {
		s.Columns[c].Value, s.Columns[c].formula = value, formula
	}
}

func (s *Spec) parameterNames() (names []string) {
	for _, p := range s.Model.Parameters {
		names = append(names, p.Name)
	}
	for _, c := range s.Columns {
		if c.Option > 0 {
			names = append(names, c.Name)
		}
	}
	return names
}
