package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"waggle/internal/report/table"
	"waggle/internal/validation"
)

func line(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func header(names ...string) string {
	return line(names...) + strings.Repeat("|---", len(names)) + "|\n"
}

var optionNumber = regexp.MustCompile(`_\d+$`)

// byMeasure groups the comparisons, with all options of a measure together.
func byMeasure(all []validation.Comparison) (measures []string, groups map[string][]validation.Comparison) {
	groups = map[string][]validation.Comparison{}
	for _, c := range all {
		measure := optionNumber.ReplaceAllString(c.Measure, "")
		if groups[measure] == nil {
			measures = append(measures, measure)
		}
		groups[measure] = append(groups[measure], c)
	}
	return measures, groups
}

// deviations sums up the statistical comparisons in standard errors.
func deviations(all []validation.Comparison) string {
	out := header("Measure", "Values", "Root mean square deviation", "Largest")
	hasNoError := func(c validation.Comparison) bool { return c.OurError == 0 }
	measures, groups := byMeasure(slices.DeleteFunc(slices.Clone(all), hasNoError))
	for _, measure := range measures {
		var squares, largest float64
		for _, c := range groups[measure] {
			squares, largest = squares+c.Deviation()*c.Deviation(), max(largest, c.Deviation())
		}
		n := len(groups[measure])
		out += line(measure, fmt.Sprint(n), table.Fixed(math.Sqrt(squares/float64(n)), 2), table.Fixed(largest, 2))
	}
	return out
}

func masterTables(all []validation.Comparison) string {
	out := deviations(all) + "\n" + header("Cell", "t", "Mean f₂, ours", "Exact")
	for _, c := range all {
		cell, t, _ := strings.Cut(c.Case, ", t = ")
		if t = strings.Trim(t, `"`); c.Measure == "mean f_2" && (t == "100" || t == "stationary") {
			out += line(cell, t, table.WithError(c.Ours, c.OurError), table.Fixed(c.Theirs, 5))
		}
	}
	return out
}

func publishedTables(all []validation.Comparison) string {
	measures, groups := byMeasure(all)
	out := header("Measure", "Values at λ ≥ 0.2", "Largest difference", "Relative to theirs")
	for _, measure := range measures {
		var n, absolute, relative float64
		for _, c := range groups[measure] {
			if difference := math.Abs(c.Ours - c.Theirs); !math.IsInf(c.Tolerance, 0) {
				n, absolute, relative = n+1, max(absolute, difference), max(relative, difference/c.Theirs)
			}
		}
		out += line(measure, fmt.Sprint(n), table.Fixed(absolute, 3), table.Fixed(100*relative, 1)+"%")
	}
	out += "\n" + header("Cell", "f_best", "Theirs", "p_best", "Theirs", "t_ss", "Theirs", "χ", "Theirs")
	for _, first := range groups[measures[0]] {
		cells := []string{first.Case}
		for _, c := range all {
			if c.Case == first.Case {
				cells = append(cells, table.WithError(c.Ours, c.OurError), table.WithError(c.Theirs, c.TheirError))
			}
		}
		out += line(append(cells, "", "")[:9]...) // the linear response has no χ
	}
	return out
}

// tolerances counts the comparisons that agree. It gives no differences, as their last digits depend on the CPU.
func tolerances(all []validation.Comparison) string {
	out := header("Measure", "Values", "Within tolerance")
	measures, groups := byMeasure(all)
	for _, measure := range measures {
		agreeing := slices.DeleteFunc(slices.Clone(groups[measure]), func(c validation.Comparison) bool { return !c.Agrees() })
		out += line(measure, fmt.Sprint(len(groups[measure])), fmt.Sprint(len(agreeing)))
	}
	return out
}

// values lists every comparison, with a heading for the outside value.
func values(theirs string) func([]validation.Comparison) string {
	return func(all []validation.Comparison) string {
		out := header("Case", "Measure", "Ours", theirs)
		for _, c := range all {
			out += line(c.Case, c.Measure, table.WithError(c.Ours, c.OurError), table.WithError(c.Theirs, 0))
		}
		return out
	}
}

// coverageTable has a row for each case, and a column for each measure.
func coverageTable(all []validation.Coverage) string {
	var cases, measures []string
	shares := map[[2]string]string{}
	for _, c := range all {
		if !slices.Contains(measures, c.Measure) {
			measures = append(measures, c.Measure)
		}
		cases = append(cases, c.Case)
		shares[[2]string{c.Case, c.Measure}] = fmt.Sprintf("%.1f%%", 100*float64(c.Held)/float64(c.Seeds))
	}
	out := header(append([]string{"Case"}, measures...)...)
	for _, name := range slices.Compact(cases) {
		cells := []string{name}
		for _, measure := range measures {
			cells = append(cells, shares[[2]string{name, measure}])
		}
		out += line(cells...)
	}
	return out
}
