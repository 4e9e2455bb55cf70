package model

import (
	"math"
	"slices"

	"waggle/internal/expr"
)

// Family is a model with its number of options and its parameters laid out in columns. It lacks only their values.
type Family struct {
	Model    Model // with the parameters that a spec adds
	Options  int
	Template *Template
	// Formulas gives every column from those that are numbers. It is nil if all are.
	Formulas *expr.Graph
	// VerbatimStart rounds a built-in model's start from the float product of share and size, as engine 1 does.
	VerbatimStart bool
	// RandomStart takes the starting counts for expected values.
	RandomStart bool
}

// Typed reports whether the user typed the model.
func (f *Family) Typed() bool { return f.Model.Name == Typed.Name }

// HasQuorum reports whether realizations decide.
func (f *Family) HasQuorum() bool {
	_, has := f.Model.Parameter(QuorumShare)
	return has
}

// Swarm takes a value for each column, which it keeps. It fills in those that are formulas.
func (f *Family) Swarm(values []float64, response Response) Swarm {
	f.derive(values)
	return Swarm{Family: f, values: values, response: response}
}

// derive tidies each step of a formula, so that v − d/2 ties with a typed decimal.
func (f *Family) derive(columns []float64) {
	if f.Formulas == nil {
		return
	}
	formulas, _ := f.Formulas.Unroll(0, columns) // CheckRanges reports the fault
	values := make([]float64, len(formulas.Nodes))
	for i, n := range formulas.Nodes {
		a, b, c := values[n.Args[0]], values[n.Args[1]], values[n.Args[2]]
		switch n.Op {
		case expr.Variable:
			values[i] = columns[n.Variable]
		case expr.Constant:
			values[i] = expr.Tidy(n.Value, 0)
		case expr.Add, expr.Sub:
			values[i] = expr.Tidy(formulas.Compute(n.Op, a, b, c), min(math.Abs(a), math.Abs(b)))
		default:
			values[i] = expr.Tidy(formulas.Compute(n.Op, a, b, c), 0)
		}
	}
	for column, id := range formulas.Outputs {
		columns[column] = values[id]
	}
}

// column finds a parameter's column for an option, counted from 0.
func (f *Family) column(name string, option int) (column int) {
	for i := range f.Model.Parameters {
		switch p := &f.Model.Parameters[i]; {
		case p.Name == name && p.PerOption:
			return column + option
		case p.Name == name:
			return column
		case p.PerOption:
			column += f.Options
		default:
			column++
		}
	}
	panic("the model " + f.Model.Name + " does not declare " + name)
}

// Swarm is a model with a value for each of its parameters, and a response.
type Swarm struct {
	*Family
	values   []float64 // by column
	response Response
}

// Values are the parameters, by column. The caller must not change them.
func (s Swarm) Values() []float64 { return s.values }

// Value looks up a parameter for an option, counted from 0.
func (s Swarm) Value(name string, option int) float64 { return s.values[s.column(name, option)] }

// Evaluate gives the outputs of a graph from ExpandSettings.
func (s Swarm) Evaluate(settings *expr.Graph) []float64 {
	settings, _ = settings.Unroll(0, s.values) // CheckRanges reports the fault
	values, outputs := make([]float64, len(settings.Nodes)), make([]float64, len(settings.Outputs))
	settings.EvaluateTidily(0, s.values, values)
	for i, id := range settings.Outputs {
		outputs[i] = values[id] + 0 // not −0
	}
	return outputs
}

// Size is the number of agents.
func (s Swarm) Size() int { return int(math.Round(s.Value(SwarmSize, 0))) }

// Resized is the swarm with another number of agents.
func (s Swarm) Resized(size int) Swarm {
	column := s.column(SwarmSize, 0)
	s.values = slices.Clone(s.values)
	s.values[column] = float64(size)
	s.derive(s.values)
	s.values[column] = float64(size) // also if a formula gives it
	return s
}

// Best marks the options of the highest quality. With no qualities, all are equally good.
func (s Swarm) Best() []bool {
	if _, hasQuality := s.Model.Parameter(Quality); !hasQuality {
		return slices.Repeat([]bool{true}, len(s.Template.committed))
	}
	top, best := math.Inf(-1), make([]bool, s.Options)
	for option := range best {
		top = max(top, s.Value(Quality, option))
	}
	for option := range best {
		best[option] = s.Value(Quality, option) == top
	}
	return best
}

// fixedNetwork is Network with a start that is rounded, not drawn.
func (s Swarm) fixedNetwork() *Network {
	if s.Typed() {
		return s.Template.Network(s.values, s.response)
	}
	network, size := FourRateNetwork(s.System(), s.Size(), s.Start()), s.Value(SwarmSize, 0)
	network.Unrounded[0] = size
	for option := range s.Options {
		network.Unrounded[option+1] = float64(s.Value(Initial, option) * size)
		network.Unrounded[0] = max(0, network.Unrounded[0]-network.Unrounded[option+1])
	}
	return network
}

// System is the rates and the response of a built-in model.
func (s Swarm) System() System {
	system := System{Options: make([]Rates, s.Options), Response: s.response}
	option := 0
	value := func(name string) float64 { return s.Value(name, option) }
	for ; option < s.Options; option++ {
		system.Options[option] = s.Model.Rates(value)
	}
	return system
}

// Start is the number of agents on each option of a built-in model at t = 0. Counts are rounded to the
// nearest agent, or all rounded down if that would need more agents than there are.
func (s Swarm) Start() []int {
	size, start := float64(s.Size()), make([]int, s.Options)
	for _, roundUp := range [...]float64{0.5, 1e-6} {
		total := 0
		for option := range start {
			asked := float64(s.Value(Initial, option) * size)
			if !s.VerbatimStart {
				asked = expr.Tidy(asked, 0) // 0.145·100 is a half, which goes up
			}
			start[option] = int(math.Floor(asked + roundUp))
			total += start[option]
		}
		if total <= int(size) {
			break
		}
	}
	return start
}

// StartRoundsToNobody reports whether a state is asked to start with some agents, and gets none.
func (s Swarm) StartRoundsToNobody() bool {
	if s.RandomStart {
		return s.Network().roundsToNobody()
	}
	if s.Typed() {
		return s.Template.RoundsToNobody(s.values)
	}
	for option, count := range s.Start() {
		if count == 0 && s.Value(Initial, option) > 0 {
			return true
		}
	}
	return false
}

// CheckStart returns the first thing wrong with a typed model at t = 0.
func (s Swarm) CheckStart() (fault Fault, found bool) {
	if fault, found = s.Template.Check(s.values, s.response); found || !s.RandomStart {
		return fault, found
	}
	return s.Template.checkExpectedCounts(s.values)
}

// Quorum is the condition on which realizations decide, or nil if there is none.
func (s Swarm) Quorum() *Quorum {
	if !s.HasQuorum() {
		return nil
	}
	quorum := &Quorum{Agents: make([]int, s.Options), After: s.Value(QuorumAfter, 0)}
	for option := range quorum.Agents {
		quorum.Agents[option] = QuorumAgents(s.Value(QuorumShare, option), s.Size())
	}
	return quorum
}

// Observables has an output for each observed expression, and the variables of the network's rates. It is nil if
// nothing is observed.
func (s Swarm) Observables() *expr.Graph {
	if len(s.Template.observed) == 0 {
		return nil
	}
	return s.Template.Observed(s.values, s.response)
}
