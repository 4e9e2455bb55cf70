package spec

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"waggle/internal/jsondoc"
	"waggle/internal/model"
)

func (s *Spec) readParameters(parameters, vary node) {
	counted := s.layOut(parameters.key(model.Quality))
	given := make([]bool, len(s.Columns))
	var keys []string
	if parameters.given() {
		keys = parameters.keys(s.parameterNames(), s.whyUnknown)
	}
	// One option's value overrides the value for all options, in whichever order they come.
	slices.SortStableFunc(keys, func(a, b string) int { return len(s.columnsNamed(b)) - len(s.columnsNamed(a)) })
	for _, key := range keys {
		if n := parameters.key(key); n.given() && (counted || key != model.Quality) {
			columns := s.columnsNamed(key)
			s.readValues(n, columns, counted)
			for _, c := range columns {
				given[c] = true
			}
		}
	}
	s.readAxes(vary)
	for _, a := range s.Axes {
		for _, c := range a.columns {
			given[c] = true
		}
	}
	for _, p := range s.Model.Parameters {
		columns := s.columnsNamed(p.Name)
		missing := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return given[c] })
		switch {
		case !p.Required || p.Name == model.Quality || len(missing) == 0:
		case len(missing) == len(columns):
			parameters.key(p.Name).fault(`is required by the model %s, here or under "vary"`, s.Model.Name)
		case counted:
			parameters.key(s.Columns[missing[0]].Name).fault("is required: every option needs a value")
		}
	}
}

// layOut counts the options and lists the columns. If they cannot be counted it
// assumes the most, so that the rest of the spec can still be checked.
func (s *Spec) layOut(quality node) (counted bool) {
	s.Options = model.MaxOptions
	switch {
	case !quality.is(jsondoc.Array):
		quality.fault("must be a list with a quality for each option, such as [9, 10]")
	case len(quality.Items) < model.MinOptions || len(quality.Items) > model.MaxOptions:
		quality.fault("must list from %d to %d options, not %d", model.MinOptions, model.MaxOptions, len(quality.Items))
	default:
		s.Options, counted = len(quality.Items), true
	}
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
	return counted
}

func (s *Spec) readValues(n node, columns []int, counted bool) {
	p := s.Columns[columns[0]].Parameter
	switch {
	case !n.is(jsondoc.Array):
		value := n.number(p)
		for _, c := range columns {
			s.Columns[c].Value = value
		}
	case len(columns) == 1:
		n.fault(`must be one number; to try several, put the list under "vary"`)
	case counted && len(n.Items) != len(columns):
		n.fault("must be one number, or a list of %d like quality, not of %d", len(columns), len(n.Items))
	default:
		for i, c := range columns[:min(len(columns), len(n.Items))] {
			s.Columns[c].Value = n.item(i).number(p)
		}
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

// parameterMeant returns the parameter of any model that a key names or hints at, if there is one.
func parameterMeant(key string) string {
	for _, m := range model.Models {
		for _, name := range []string{key, aliases[strings.ToLower(key)]} {
			if _, ok := m.Parameter(name); ok {
				return name
			}
		}
	}
	return ""
}

// whyUnknown explains a key that is no misspelling, but is misplaced or foreign to the model.
func (s *Spec) whyUnknown(key string) string {
	stem := strings.TrimSuffix(strings.TrimRight(key, "0123456789"), "_")
	own, isOwn := s.Model.Parameter(stem)
	meant := parameterMeant(stem)
	_, meantIsOwn := s.Model.Parameter(meant)
	switch alias := aliases[strings.ToLower(key)]; {
	case isOwn && !own.PerOption:
		return fmt.Sprintf("is the same for all options; write %q", stem)
	case isOwn && strings.HasPrefix(key, stem+"_"):
		return fmt.Sprintf("names no option; they count from 1 to %d", s.Options)
	case slices.Contains(topKeys, key):
		return "belongs at the top level of the spec, and cannot be varied"
	case isResponseParameter(key):
		return `belongs to a response, or under "vary"`
	case isResponseParameter(alias):
		return fmt.Sprintf(`is an unknown key; did you mean %q, in a response or under "vary"?`, alias)
	case meant != "" && !meantIsOwn:
		return fmt.Sprintf("is not a parameter of the model %s, which has %s",
			s.Model.Name, strings.Join(s.parameterNames()[:len(s.Model.Parameters)], ", "))
	}
	return ""
}

// checkInitial needs only each column's largest value, because the axes are independent.
func (s *Spec) checkInitial(root node) {
	total, culprit := 0.0, root.key("parameters").key(model.Initial)
	for _, c := range s.columnsNamed(model.Initial) {
		most := s.Columns[c].Value
		for _, a := range s.Axes {
			if slices.Contains(a.columns, c) && len(a.Values) > 0 {
				most, culprit = slices.Max(a.Values), root.key("vary").key(a.Name)
			}
		}
		total += most
	}
	if total > 1+1e-9 {
		culprit.fault("the initial fractions add up to %.6g, which is more than the whole swarm", total)
	}
}
