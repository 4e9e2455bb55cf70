// Package model turns a model's parameters into the four rates of each option,
// and defines the responses σ to stop signals.
package model

import "slices"

// The number of options that a swarm can choose between.
const (
	MinOptions = 2
	MaxOptions = 16
)

// Parameters that every model has, and that code outside the models reads.
const (
	Quality   = "quality"
	SwarmSize = "swarm_size"
	Initial   = "initial"
)

// Parameter describes one number of a model or of a response.
type Parameter struct {
	Name      string
	Symbol    string // as the literature writes it
	PerOption bool
	Required  bool
	Default   float64
	Min, Max  float64
	Integer   bool
}

// Model is a named way to derive rates from parameters.
type Model struct {
	Name       string
	Parameters []Parameter
	// Rates gives one option's rates; value looks up a parameter for that option.
	// Wrap a product in float64() before adding to it, or some CPUs fuse the two.
	Rates func(value func(name string) float64) Rates
}

// maxRate keeps every product of rates and counts far from overflow.
const maxRate = 1e9

// Models lists every model. The first is the default.
var Models = []Model{
	{
		// March-Pons, Pastor-Satorras and Miguel, after List, Elsholtz and Seeley.
		Name: "les",
		Parameters: parameters(
			invertedQuality,
			rate("discovery", "π").perOption().or(0.1),
			Parameter{Name: "interdependence", Symbol: "λ", Required: true, Max: 1},
			rate("inhibition", "λ′").or(1),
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
	},
	{
		// Reina et al. 2023.
		Name:       "quality_weighted",
		Parameters: parameters(quality, rate("noise", "w"), rate("inhibition", "s").or(1)),
		Rates: func(value func(string) float64) Rates {
			q, noise := value(Quality), value("noise")
			return Rates{Discovery: noise, Abandonment: noise, Recruitment: q, Inhibition: value("inhibition") * q}
		},
	},
	{
		// Pais et al. 2013.
		Name:       "value_sensitive",
		Parameters: parameters(invertedQuality, rate("inhibition", "s")),
		Rates: func(value func(string) float64) Rates {
			q := value(Quality)
			return Rates{Discovery: q, Abandonment: 1 / q, Recruitment: q, Inhibition: value("inhibition")}
		},
	},
	{
		// Reina et al. 2017.
		Name:       "best_of_n",
		Parameters: parameters(invertedQuality, rate("independent", "κ").or(1), rate("social", "h")),
		Rates: func(value func(string) float64) Rates {
			q, kappa, h := value(Quality), value("independent"), value("social")
			return Rates{Discovery: kappa * q, Abandonment: kappa / q, Recruitment: h * q, Inhibition: h * q}
		},
	},
	{
		Name: "generic",
		Parameters: parameters(
			quality,
			rate("discovery", "d").perOption(),
			rate("abandonment", "r").perOption(),
			rate("recruitment", "c").perOption(),
			rate("inhibition", "s").perOption(),
		),
		Rates: func(value func(string) float64) Rates {
			return Rates{
				Discovery:   value("discovery"),
				Abandonment: value("abandonment"),
				Recruitment: value("recruitment"),
				Inhibition:  value("inhibition"),
			}
		},
	},
}

var (
	quality = rate(Quality, "q").perOption()
	// invertedQuality is the quality of a model that divides by it.
	invertedQuality = Parameter{Name: Quality, Symbol: "q", PerOption: true, Required: true, Min: 1 / maxRate, Max: maxRate}
)

// parameters appends the parameters that every model has. The largest swarm is
// below 2²⁴, so its counts are exact in float32.
func parameters(own ...Parameter) []Parameter {
	return append(own,
		Parameter{Name: SwarmSize, Symbol: "N", Default: 1000, Min: 2, Max: 1e7, Integer: true},
		Parameter{Name: Initial, Symbol: "f(0)", PerOption: true, Max: 1},
	)
}

func rate(name, symbol string) Parameter {
	return Parameter{Name: name, Symbol: symbol, Required: true, Max: maxRate}
}

func (p Parameter) perOption() Parameter {
	p.PerOption = true
	return p
}

func (p Parameter) or(fallback float64) Parameter {
	p.Required, p.Default = false, fallback
	return p
}

// Parameter finds one of the model's parameters by name.
func (m Model) Parameter(name string) (Parameter, bool) {
	i := slices.IndexFunc(m.Parameters, func(p Parameter) bool { return p.Name == name })
	if i < 0 {
		return Parameter{}, false
	}
	return m.Parameters[i], true
}
