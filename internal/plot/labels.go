package plot

import (
	"slices"
	"strings"

	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/spec"
)

var measureLabels = map[string]string{
	"chi":             "performance ratio χ",
	"psi":             "performance ψ",
	"t_ss":            "settling time t" + chart.Subscript("ss"),
	"p_best":          "probability of the best option P" + chart.Subscript("best"),
	"f_best":          "consensus f" + chart.Subscript("best"),
	"f_best_sim":      "simulated consensus f" + chart.Subscript("best"),
	"switching_share": "share of runs that switch",
	"late_share":      "share of runs that settle late",
	"p_decided":       "share that decides P" + chart.Subscript("decided"),
	"p_correct":       "accuracy P" + chart.Subscript("correct"),
	"t_quorum":        "time to the quorum t" + chart.Subscript("quorum"),
	"t_quorum_sd":     "spread of the time to the quorum",
}

// parameterLabel gives a parameter's name and its symbol, or only the symbol if that is the name again.
func parameterLabel(name, symbol string) string {
	stem := strings.TrimRight(name, "_0123456789")
	if symbol == name || strings.TrimRight(symbol, "₀₁₂₃₄₅₆₇₈₉") == stem {
		return symbol
	}
	return strings.ReplaceAll(stem, "_", " ") + " " + symbol
}

func alongAxis(a spec.Axis) chart.Axis {
	return chart.Axis{Label: parameterLabel(a.Name, a.Symbol), Log: a.Log}
}

func columnLabel(parameters []spec.Column, name string) string {
	if label, ok := measureLabels[name]; ok {
		return label
	}
	if option, ok := strings.CutPrefix(name, "p_lead_"); ok {
		return "probability of leading P" + chart.Subscript(option)
	}
	if option, ok := strings.CutPrefix(name, "p_quorum_"); ok {
		return "share that decides for option " + option
	}
	for _, c := range parameters {
		if c.Name == name {
			return parameterLabel(name, c.Symbol())
		}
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
