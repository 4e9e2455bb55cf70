package spec

import (
	"slices"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/measure"
	"waggle/internal/model"
)

const maxConditions = 32

// UntilReached stands for the conditions that Run.Stops names. It is no word of a spec.
const UntilReached Until = "reach"

var untilWords = []string{string(UntilTMax), string(UntilQuorum), string(UntilSettled)}

func asUntilWord(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

// readReach reads the conditions, of which there may be none.
func (s *Spec) readReach(n node) []model.Declaration {
	if !n.given() {
		return nil
	}
	conditions := readDeclarations(n, maxConditions)
	for _, d := range conditions {
		switch stem, indexed := strings.CutSuffix(d.Key, "[i]"); {
		case indexed || d.List:
			n.key(d.Key).fault(`must be one condition; write one for each option, as "%s_1" and "%[1]s_2"`, stem)
		case slices.Contains(untilWords, asUntilWord(d.Key)):
			n.key(d.Key).fault(`%s already has a meaning under "until"; choose another name`, d.Key)
		case model.WhyNoName(d.Key) != "":
			n.key(d.Key).fault("%s", model.WhyNoName(d.Key))
		}
		s.Reached = append(s.Reached, d.Key)
	}
	s.typed.reach = compact(n)
	return conditions
}

// readStops reads an "until" that is a list, or that may name a condition. It reports whether it was one.
func (s *Spec) readStops(n node) bool {
	word := asUntilWord(n.Text)
	if !n.is(jsondoc.Array) && (len(s.Reached) == 0 || word == string(UntilTMax) || word == string(UntilSettled)) {
		return false
	}
	if len(n.items()) == 0 {
		n.fault(`must name a condition under "reach", or "quorum"; remove it to run to t_max`)
	}
	names := append(slices.Clone(s.Reached), string(UntilQuorum))
	for _, item := range n.items() {
		if name := s.readStop(item, names); slices.Contains(s.Stops, name) {
			item.fault("%s is in the list twice; give it once", name)
		} else if name != "" {
			s.Stops = append(s.Stops, name)
		}
	}
	if s.Until = UntilReached; len(s.Reached) == 0 {
		s.Until, s.Stops = UntilQuorum, nil
	}
	return true
}

// readStop reads one of some names. It is empty after a fault.
func (s *Spec) readStop(n node, names []string) string {
	if !n.expect(jsondoc.String) {
		return ""
	}
	switch word := asUntilWord(n.Text); {
	case slices.Contains(s.Reached, strings.TrimSpace(n.Text)):
		return strings.TrimSpace(n.Text)
	case word == string(UntilQuorum) && !s.hasQuorum() && s.Columns != nil:
		n.fault("%s", s.whyNoQuorum())
	case word == string(UntilQuorum) && s.Method == Exact && len(s.Reached) > 0 && s.delaysQuorum():
		n.fault(`with "exact", a quorum that competes with conditions must count from the start; remove quorum_after`)
	case word == string(UntilQuorum):
		return word
	case word == string(UntilTMax):
		n.fault("every run stops at t_max in any case; remove it from the list")
	case word == string(UntilSettled):
		n.fault(`cannot compete with conditions; write "until": "settled" by itself, or remove it from the list`)
	case s.typed.draft != nil: // else the conditions have not been read
		n.fault(`%.40q is not a condition under "reach"; %s`, n.Text, suggest(n.Text, names))
	}
	return ""
}

// delaysQuorum reports whether quorum_after may be above 0 in some cell.
func (s *Spec) delaysQuorum() bool {
	return s.varies(model.QuorumAfter) ||
		slices.ContainsFunc(s.columnsNamed(model.QuorumAfter), func(i int) bool { return s.Columns[i].Value != 0 })
}

// checkConditions finds the faults that need the whole model.
func (s *Spec) checkConditions(root node) {
	for i, name := range s.Reached {
		if s.template.ConditionCallsSigma(i) && !s.hasResponse() {
			root.key("reach").key(name).fault("calls sigma, which no rate does; write the curve out")
		}
	}
}

// claimConditions refuses a condition that would give a column that claim finds a fault with.
func (s *Spec) claimConditions(root node, claim func(column, owner string, neighbours []string) (fault string)) {
	for _, name := range s.Reached {
		if slices.Contains(untilWords, name) { // which has its fault
			continue
		}
		for _, column := range measure.ConditionColumns(name) {
			if fault := claim(column, "another condition", nil); fault != "" {
				root.key("reach").key(name).fault("gives the column %s, but %s", column, fault)
				break
			}
		}
	}
}

// addReach writes the conditions, and those of them that stop a run, which the exact method heeds too.
func (s *Spec) addReach(spec *object) {
	if len(s.Reached) > 0 {
		spec.add("reach", s.typed.reach)
	}
	if s.Until == UntilReached {
		var names []string
		for _, name := range s.Stops {
			names = append(names, encode(name))
		}
		spec.add("until", "["+strings.Join(names, ",")+"]")
	}
}
