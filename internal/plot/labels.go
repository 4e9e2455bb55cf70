package plot

import (
	"strings"

	"waggle/internal/spec"
)

var measureLabels = map[string]string{
	"chi":             "performance ratio χ",
	"psi":             "performance ψ",
	"t_ss":            "settling time t" + sub("ss"),
	"p_best":          "probability of the best option P" + sub("best"),
	"f_best":          "consensus f" + sub("best"),
	"f_best_sim":      "simulated consensus f" + sub("best"),
	"switching_share": "share of runs that switch",
	"late_share":      "share of runs that settle late",
	"p_decided":       "share that decides P" + sub("decided"),
	"p_correct":       "accuracy P" + sub("correct"),
	"t_quorum":        "time to the quorum t" + sub("quorum"),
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

func alongAxis(a spec.Axis) axis { return axis{label: parameterLabel(a.Name, a.Symbol), log: a.Log} }

func columnLabel(s *spec.Spec, name string) string {
	if label, ok := measureLabels[name]; ok {
		return label
	}
	if option, ok := strings.CutPrefix(name, "p_lead_"); ok {
		return "probability of leading P" + sub(option)
	}
	if option, ok := strings.CutPrefix(name, "p_quorum_"); ok {
		return "share that decides for option " + option
	}
	for _, c := range s.Columns {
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
