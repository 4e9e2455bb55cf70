package plot

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/spec"
)

var fractionsAxis = chart.Axis{Label: "fraction of the swarm f", Covers: [2]float64{0, 1}}

// group is a population or a state, as it is drawn.
type group struct {
	index int // among analysis.Groups
	label string
	style chart.Style
}

// chooseGroups takes names with commas between them, from the first so many of a cell's groups.
// The default is its populations, or the states of a model that commits nobody to an option.
func chooseGroups(c design.Cell, y string, available int) (chosen []group, err error) {
	all := analysis.Groups(c)[:available]
	names := all[:c.Populations()]
	if y != "" {
		names = strings.Split(y, ",")
	} else if len(all) > len(names) && len(slices.Concat(c.Network().Committed...)) == 0 {
		names = all[len(names):]
	}
	taken := map[int]bool{} // colours
	for _, name := range names {
		index := slices.Index(all, strings.TrimSpace(name))
		if index < 0 {
			return nil, refuse("y has %.40q; it takes any of %s, with commas between them", name, strings.Join(all, ", "))
		}
		if !slices.ContainsFunc(chosen, func(g group) bool { return g.index == index }) {
			chosen = append(chosen, group{index: index, label: groupLabel(c, index, all[index])})
			taken[index] = true
		}
	}
	// A population has the same colour in every figure, and states take those that are left.
	spare := 1
	for i, g := range chosen {
		chosen[i].style = populationStyle(g.index)
		if g.index >= c.Populations() {
			for spare < c.Populations() && taken[spare] {
				spare++
			}
			chosen[i].style = populationStyle(spare)
			spare++
		}
	}
	return chosen, nil
}

var optionSuffix = regexp.MustCompile(`_[0-9]+$`)

func groupLabel(c design.Cell, index int, name string) string {
	if index < c.Populations() {
		return populationLabel(index)
	}
	return stateLabel(name)
}

// stateLabel writes a state's index as a subscript.
func stateLabel(name string) string {
	return optionSuffix.ReplaceAllStringFunc(name, func(suffix string) string {
		option, _ := strconv.Atoi(suffix[1:]) // digits that overflow still give a number
		return spec.Subscript(option)
	})
}

func groupLegend(groups []group) (legend []chart.Series) {
	for _, g := range groups {
		legend = append(legend, chart.Series{Label: g.label, Style: g.style})
	}
	return legend
}

func nothingFinished() error {
	return refuse("there is nothing to draw: no realization of this cell has finished")
}
