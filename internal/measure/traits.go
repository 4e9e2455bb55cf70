package measure

import "slices"

// Traits are what decides which measures a cell has.
type Traits struct {
	Options        int // 0 in a model that chooses nothing
	Observed       []string
	ObservesStates bool     // Observed are the fractions in the states, as by default in such a model
	Reached        []string // the names of the conditions
	Simulated      bool     // and not solved exactly
	HasPlateau     bool     // false if realizations stop at the quorum or at a condition
	HasQuorum      bool
	HasResponse    bool // the rates use σ, so that there is a linear response to compare with
	DependsOnTime  bool // a rate names t
	InSpace        bool
	HasDetail      bool // the table has the column warning_detail
	// Own are the columns that the spec names itself. A column that is newer than the language yields to them.
	Own []string
}

// HasPsi reports whether the cell has the accuracy and the time that ψ takes under a rule.
func (t Traits) HasPsi(rule Rule) bool {
	if rule == Quorum {
		return t.HasQuorum
	}
	return t.Simulated && t.HasPlateau && t.Options > 0
}

// showsPsi leaves out rates that depend on time too, since they have no f_best, unless that is measured.
func (t Traits) showsPsi(rule Rule) bool {
	if t.InSpace {
		return t.HasPsi(rule) && t.HasPlateau
	}
	return t.HasPsi(rule) && !t.DependsOnTime
}

// MainMeasure is the column that a sweep with so many responses most likely asks about.
func (t Traits) MainMeasure(rule Rule, responses int) string {
	if len(t.Reached) > 0 && (rule != Quorum || t.Options == 0) {
		return ShareColumn(t.Reached[0])
	}
	switch hasPsi := t.showsPsi(rule); {
	case hasPsi && responses > 1 && (rule == Quorum || !t.HasQuorum):
		return "chi"
	case hasPsi && (rule == Quorum || !t.HasQuorum && len(t.Observed) == 0 && t.HasResponse):
		return "psi"
	case t.HasQuorum:
		return "t_quorum"
	case len(t.Observed) > 0:
		return t.Observed[0]
	}
	return "p_best"
}

// Union has each trait that any of some cells has, and the most options.
func Union(cells ...Traits) (all Traits) {
	for _, t := range cells {
		all = Traits{
			Options: max(all.Options, t.Options), Observed: appendNew(all.Observed, t.Observed), Own: appendNew(all.Own, t.Own),
			Reached: appendNew(all.Reached, t.Reached), ObservesStates: all.ObservesStates || t.ObservesStates,
			Simulated: all.Simulated || t.Simulated, HasPlateau: all.HasPlateau || t.HasPlateau,
			HasQuorum: all.HasQuorum || t.HasQuorum, HasResponse: all.HasResponse || t.HasResponse,
			DependsOnTime: all.DependsOnTime || t.DependsOnTime, InSpace: all.InSpace || t.InSpace,
			HasDetail: all.HasDetail || t.HasDetail,
		}
	}
	return all
}

func appendNew(list, more []string) []string {
	for _, name := range more {
		if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}

// Shows reports whether a table for people shows a measure of the cell.
func (t Traits) Shows(name string, rule Rule) bool {
	return slices.ContainsFunc(ForPeople(rule, t), func(c Column) bool { return c.Name == name })
}
