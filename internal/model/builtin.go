package model

// Models lists the built-in models. The first is the default.
var Models = []Model{les, qualityWeighted, valueSensitive, bestOfN, generic}

var les = Model{
	Name:    "les",
	Summary: "Scouts find options alone or are recruited, and stay longer with better ones",
	Source:  "March-Pons, Pastor-Satorras and Miguel, after List, Elsholtz and Seeley",
	Parameters: withCommon(
		invertedQuality("the mean time that an agent stays with the option, if nobody stops it"),
		rate("discovery", "π", "how often an uncommitted agent finds the option by itself").perOption().or(0.1),
		Parameter{
			Name: "interdependence", Symbol: "λ", Required: true, Default: 0.3, Max: 1,
			Meaning: "how far agents rely on recruitment (1) rather than on their own discovery (0)",
		},
		rate("inhibition", "λ′", "the strength of stop signals").or(1),
	),
	Rates: func(value func(string) float64) Rates {
		lambda := value("interdependence")
		return Rates{
			Discovery:   float64((1 - lambda) * value("discovery")),
			Abandonment: 1 / value(Quality),
			Recruitment: lambda,
			Inhibition:  value("inhibition"),
		}
	},
	commit: "(1 - interdependence) * discovery[i] + interdependence * A[i] / N",
	leave:  "1 / quality[i] + inhibition * sum(j != i, sigma(A[j] / N))",
}

var qualityWeighted = Model{
	Name:    "quality_weighted",
	Summary: "Better options recruit and inhibit more, against a steady noise",
	Source:  "Reina et al. 2023",
	Parameters: withCommon(
		rate(Quality, "q", "how often the option's agents recruit and send stop signals").perOption(),
		rate("noise", "w", "how often an agent joins or leaves an option by itself").try(0.1),
		rate("inhibition", "s", "the strength of stop signals, relative to recruitment").or(1),
	),
	Rates: func(value func(string) float64) Rates {
		q, noise := value(Quality), value("noise")
		return Rates{Discovery: noise, Abandonment: noise, Recruitment: q, Inhibition: value("inhibition") * q}
	},
	commit: "noise + quality[i] * A[i] / N",
	leave:  "noise + inhibition * sum(j != i, quality[j] * sigma(A[j] / N))",
}

var valueSensitive = Model{
	Name:    "value_sensitive",
	Summary: "Quality sets discovery, recruitment and abandonment, and stop signals ignore it",
	Source:  "Pais et al. 2013",
	Parameters: withCommon(
		invertedQuality("the rate of discovery and of recruitment, and one over that of abandonment"),
		rate("inhibition", "s", "the strength of stop signals").try(5),
	),
	Rates: func(value func(string) float64) Rates {
		q := value(Quality)
		return Rates{Discovery: q, Abandonment: 1 / q, Recruitment: q, Inhibition: value("inhibition")}
	},
	commit: "quality[i] * (1 + A[i] / N)",
	leave:  "1 / quality[i] + inhibition * sum(j != i, sigma(A[j] / N))",
}

var bestOfN = Model{
	Name:    "best_of_n",
	Summary: "Quality sets all four rates, with one weight on acting alone and one on signalling",
	Source:  "Reina et al. 2017",
	Parameters: withCommon(
		invertedQuality("multiplies discovery, recruitment and stop signals, and divides abandonment"),
		rate("independent", "κ", "the weight of discovery and abandonment").or(1),
		rate("social", "h", "the weight of recruitment and stop signals").try(3),
	),
	Rates: func(value func(string) float64) Rates {
		q, kappa, h := value(Quality), value("independent"), value("social")
		return Rates{Discovery: kappa * q, Abandonment: kappa / q, Recruitment: h * q, Inhibition: h * q}
	},
	commit: "quality[i] * (independent + social * A[i] / N)",
	leave:  "independent / quality[i] + social * sum(j != i, quality[j] * sigma(A[j] / N))",
}

var generic = Model{
	Name:    "generic",
	Summary: "The four rates of each option, as given",
	Parameters: withCommon(
		rate(Quality, "q", "only marks the best option").perOption(),
		rate("discovery", "d", "how often an uncommitted agent finds the option by itself").perOption().try(0.1),
		rate("abandonment", "r", "how often an agent leaves the option by itself").perOption().try(0.1),
		rate("recruitment", "c", "how often the option's agents recruit").perOption().try(0.5),
		rate("inhibition", "s", "the strength of the stop signals that its agents send").perOption().try(1),
	),
	Rates: func(value func(string) float64) Rates {
		return Rates{
			Discovery:   value("discovery"),
			Abandonment: value("abandonment"),
			Recruitment: value("recruitment"),
			Inhibition:  value("inhibition"),
		}
	},
	commit: "discovery[i] + recruitment[i] * A[i] / N",
	leave:  "abandonment[i] + sum(j != i, inhibition[j] * sigma(A[j] / N))",
}

// Definition is a built-in model as a user would type it.
func (m Model) Definition() Definition {
	return Definition{
		States: []Declaration{
			{Key: "U", Values: []Text{{Source: restWord}}},
			{Key: "A[i]", Values: []Text{{Source: Initial + "[i] * N"}}},
		},
		Transitions: []Text{
			{Source: "U -> A[i] @ U * (" + m.commit + ")"},
			{Source: "A[i] -> U @ A[i] * (" + m.leave + ")"},
		},
	}
}

// maxRate keeps every product of rates and counts far from overflow.
const maxRate = 1e9

func withCommon(own ...Parameter) []Parameter {
	initial := Parameter{
		Name: Initial, Symbol: "f(0)", Meaning: "the fraction that starts on the option", PerOption: true, Max: 1,
	}
	return append(own, swarmSize, initial)
}

func rate(name, symbol, meaning string) Parameter {
	return Parameter{Name: name, Symbol: symbol, Meaning: meaning, Required: true, Max: maxRate}
}

// invertedQuality is the quality of a model that divides by it.
func invertedQuality(meaning string) Parameter {
	p := rate(Quality, "q", meaning).perOption()
	p.Min = 1 / maxRate
	return p
}

func (p Parameter) perOption() Parameter {
	p.PerOption = true
	return p
}

func (p Parameter) try(value float64) Parameter {
	p.Default = value
	return p
}

func (p Parameter) or(fallback float64) Parameter {
	p.Required = false
	return p.try(fallback)
}
