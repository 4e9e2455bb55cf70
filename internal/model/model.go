// Package model describes a swarm: its states, its transitions and their rates.
//
// A Definition is a model as a user types it. Parse makes a Draft of it, whose names say which parameters it needs.
// Given those, a Draft expands into a Template, with every index written out. Binding a Template to the
// parameters of one cell gives a Network, which the simulator, the master equation and the mean field all read.
//
// A built-in model is a Definition too. Its networks also carry a System, the same rates in a form with faster code.
package model

import "slices"

// The number of options that a swarm can choose between.
const (
	MinOptions = 2
	MaxOptions = 16
)

// Parameters that code outside the models reads. Only built-in models have Initial.
const (
	Quality     = "quality"
	SwarmSize   = "swarm_size"
	Initial     = "initial"
	QuorumShare = "quorum"
	QuorumAfter = "quorum_after"
)

// Parameter describes one number of a model or of a response.
type Parameter struct {
	Name      string
	Symbol    string // as the literature writes it
	Meaning   string
	PerOption bool
	Required  bool
	Default   float64 // of a required parameter, only a value to try
	Min, Max  float64
	Integer   bool
	// Added marks a parameter that a spec adds to those of its model. Tables show it after their other columns.
	Added bool
}

// Model is a named way to derive rates from parameters.
type Model struct {
	Name       string
	Summary    string
	Source     string // who proposed it
	Parameters []Parameter
	// Rates gives one option's rates; value looks up a parameter for that option. It is nil for a typed model.
	// Wrap a product in float64() before adding to it, or some CPUs fuse the two.
	Rates func(value func(name string) float64) Rates

	// commit and leave are Rates as expressions: how often one agent joins option i, and how often one leaves it.
	commit, leave string
}

// Parameter finds one of the model's parameters by name.
func (m Model) Parameter(name string) (Parameter, bool) {
	i := slices.IndexFunc(m.Parameters, func(p Parameter) bool { return p.Name == name })
	if i < 0 {
		return Parameter{}, false
	}
	return m.Parameters[i], true
}

// maxNumber bounds a parameter of a user's own.
const maxNumber = 1e15

// Typed has the parameters that a typed model has beside its own. A spec may leave the quality out.
var Typed = Model{
	Name: "typed",
	Parameters: []Parameter{
		{Name: Quality, Symbol: "q", PerOption: true, Required: true, Min: -maxNumber, Max: maxNumber},
		swarmSize,
	},
}

// OwnParameter describes a parameter that only a user's expressions name.
func OwnParameter(name string) Parameter {
	return Parameter{Name: name, Symbol: name, Required: true, Min: -maxNumber, Max: maxNumber}
}

// swarmSize stays below 2²⁴, so that counts are exact in float32.
var swarmSize = Parameter{
	Name: SwarmSize, Symbol: "N", Meaning: "the number of agents", Default: 1000, Min: 2, Max: 1e7, Integer: true,
}
