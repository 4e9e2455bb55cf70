package plot

import (
	"math"
	"slices"
	"strings"

	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// parameterLabel gives a parameter's name and its symbol, or only the symbol if that is the name again.
func parameterLabel(name, symbol string) string {
	stem := strings.TrimRight(name, "_0123456789")
	if symbol == name || strings.TrimRight(symbol, "₀₁₂₃₄₅₆₇₈₉") == stem {
		return symbol
	}
	return strings.ReplaceAll(stem, "_", " ") + " " + symbol
}

func alongAxis(a spec.Axis) chart.Axis {
	// Values of only 0 and 1 are more likely the ends of a range than counts.
	counts := slices.Max(a.Values) > 1 && !slices.ContainsFunc(a.Values, func(x float64) bool { return x != math.Round(x) })
	return chart.Axis{Label: parameterLabel(a.Name, a.Symbol), Log: a.Log, Whole: counts}
}

func columnLabel(parameters []spec.Column, name string) string {
	for _, c := range parameters {
		if c.Name == name {
			return parameterLabel(name, c.Symbol())
		}
	}
	if name == runLength {
		return "run length t" + chart.Subscript("max")
	}
	if c, isMeasure := measure.Lookup(name); isMeasure && c.Subscript != "" {
		return c.Label + chart.Subscript(c.Subscript)
	} else if isMeasure {
		return c.Label
	}
	return name
}

func populationLabel(population int) string {
	if population == 0 {
		return "uncommitted f₀"
	}
	return "f" + spec.Subscript(population)
}

// responseTitle names a response in a panel's title, unless it is the only one.
func responseTitle(s *design.Sweep, response int) string {
	if len(s.Responses) == 1 {
		return ""
	}
	return s.Responses[response].Name()
}

// joinTitle puts commas between the parts that are not empty.
func joinTitle(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}
