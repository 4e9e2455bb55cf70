package measure

import "slices"

// The entries of the catalogue for each condition under "reach".
var (
	shareReaching = entry{
		name: "p_", each: perCondition, meaning: "The share of realizations that meet a condition.",
		estimate:  func(s *Summary, i int) Estimate { return s.Reached[i].Share },
		forPeople: &forPeople{},
		precision: &precision{},
	}
	timeToReach = entry{
		name: "t_", each: perCondition, meaning: "Of the realizations that meet a condition, the mean time until they first do.",
		estimate:  func(s *Summary, i int) Estimate { return s.Reached[i].Time },
		spread:    func(s *Summary, i int) float64 { return s.Reached[i].TimeSD },
		forPeople: &forPeople{},
		precision: &precision{},
	}
)

// ConditionColumns names the columns of the results that a condition gives.
func ConditionColumns(condition string) (names []string) {
	for _, c := range timeToReach.appendColumns(shareReaching.appendColumns(nil, 0, condition), 0, condition) {
		names = append(names, c.Name)
	}
	return names
}

// ShareColumn names the column of the share of realizations that meet a condition.
func ShareColumn(condition string) string { return shareReaching.name + condition }

// TimeColumn names the column of the time until a condition is met.
func TimeColumn(condition string) string { return timeToReach.name + condition }

// Lookup finds a column by its name, among the catalogue's own and those of the cell's observed names and conditions.
func (t Traits) Lookup(name string) (Column, bool) {
	columns := allColumns(0, t.Observed, t.Reached...)
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == name && c.In(t) }); i >= 0 {
		return columns[i], true
	}
	return Lookup(name, t.Observed...)
}

// Observes reports whether what the cell observes has values: those of the plateau, or of the stop.
func (t Traits) Observes() bool { return t.HasPlateau || len(t.Reached) > 0 }

func needsObserving(t Traits) string { return unless(t.Observes(), needsPlateau(t)) }

func reachedIn(cells []Traits) (names []string) {
	for _, t := range cells {
		names = appendNew(names, t.Reached)
	}
	return names
}
