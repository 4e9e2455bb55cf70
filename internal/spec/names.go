package spec

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"waggle/internal/measure"
	"waggle/internal/model"
)

// The columns that tables have whatever the model, in the tables where a user's names stand beside them.
var (
	// fixedColumns are those of results and fixed points, which have a column for each parameter, beside the measures.
	fixedColumns = strings.Fields(`cell response response_type threshold steepness
		stable unstable_directions max_real_eigenvalue complete`)
	populationColumn = regexp.MustCompile(`^f_[0-9]+$`)
	// stateNeighbours are those of trajectories, and observedNeighbours those of the table of realizations.
	stateNeighbours    = []string{"source", "realization"}
	observedNeighbours = []string{"realization", "decision"}
)

func isFixedColumn(name string) bool {
	column, isMeasure := measure.Lookup(name)
	return isMeasure && !column.Yields() || slices.Contains(fixedColumns, name) || populationColumn.MatchString(name)
}

// checkColumnNames refuses a name that would give a table two columns of one name.
func (s *Spec) checkColumnNames(root node) {
	owners := map[string]string{} // what has each of the user's columns
	claim := func(column, owner string, neighbours []string) (fault string) {
		switch {
		case isFixedColumn(column) || slices.Contains(neighbours, column):
			return fmt.Sprintf("%s is already a column of the tables; choose another name", column)
		case owners[column] != "":
			return fmt.Sprintf("%s is already the column of %s; choose another name", column, owners[column])
		}
		owners[column] = owner
		return ""
	}
	for _, c := range s.Columns {
		if fault := claim(c.Name, "a parameter", nil); fault != "" && c.Option <= 1 {
			whereGiven(root, c).fault("%s", fault)
		}
	}
	parameters := maps.Clone(owners)
	for state, name := range s.template.States {
		if fault := claim(name, "a state", stateNeighbours); fault != "" && s.isTyped() {
			root.report(model.Fault{Pointer: s.template.StatePointers[state], Detail: fault})
			break
		}
	}
	owners = parameters                  // no table has both the states and what is observed
	defer s.claimConditions(root, claim) // last, so that a clash is laid at the condition
	for i, name := range s.Observed {
		owner, pointer := "an observed value", root.key("observe").key(name).pointer
		if s.observesStates {
			owner, pointer = "a state's mean", s.template.StatePointers[i]
		}
		for _, column := range []string{name, name + "_sem", name + "_sd"} {
			if fault := claim(column, owner, observedNeighbours); fault != "" {
				root.report(model.Fault{Pointer: pointer, Detail: fault})
				break
			}
		}
	}
}

// whereGiven finds the key that gives a column its values.
func whereGiven(root node, c Column) node {
	for _, section := range []string{"vary", "parameters"} {
		for _, key := range []string{c.Name, c.Parameter.Name} {
			if n := root.key(section).key(key); n.given() {
				return n
			}
		}
	}
	return root.key("parameters").key(c.Parameter.Name)
}

// ownColumns are those of the results that the spec names.
func (s *Spec) ownColumns() (names []string) {
	for _, c := range s.Columns {
		names = append(names, c.Name)
	}
	for _, name := range s.Observed {
		names = append(names, name, name+"_sem", name+"_sd")
	}
	return names
}
