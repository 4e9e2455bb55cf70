package model

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"waggle/internal/expr"
)

// Template is a model with every index written out, and its parameters still open. The variables of its graphs
// are the states' counts, the time, and the columns of a Layout.
type Template struct {
	States        []string
	StatePointers []string // where each state's start was typed

	committed    [][]int
	transitions  []Transition
	ratePointers []string // where each transition was typed
	rest         []int    // the states that share what the others leave

	graph                   *expr.Graph
	starts, rates, observed []expr.ID
	startGraph, rateGraph   *expr.Graph // those parts of graph alone
	variables               []expr.Reference
	columns, sizeColumn     int
}

func (t *Template) firstColumn() int { return len(t.States) + 1 }

func (t *Template) finish(graph *expr.Graph, places []expr.Reference) {
	t.graph = graph
	t.startGraph = graph.Extract(t.starts...)
	t.rateGraph = graph.Extract(t.rates...)
	t.variables = slices.Clone(places[:t.firstColumn()+t.columns])
	t.variables[t.firstColumn()+t.sizeColumn].Name = "N"
}

// CallsSigma reports whether a rate uses the response.
func (t *Template) CallsSigma() bool { return t.graph.Uses(expr.Sigma, t.rates...) }

// ObservesSigma reports whether one of the observed expressions uses the response.
func (t *Template) ObservesSigma(i int) bool { return t.graph.Uses(expr.Sigma, t.observed[i]) }

// ObservesTime reports whether one of the observed expressions uses t.
func (t *Template) ObservesTime(i int) bool { return t.usesTime(t.observed[i]) }

// DependsOnTime reports whether a rate uses t.
func (t *Template) DependsOnTime() bool { return t.usesTime(t.rates...) }

func (t *Template) usesTime(roots ...expr.ID) bool {
	return slices.Contains(t.graph.Variables(roots...), len(t.States))
}

// Operations is the work of evaluating the start and every rate once.
func (t *Template) Operations() int { return len(t.startGraph.Nodes) + len(t.rateGraph.Nodes) }

// Transitions writes each transition with its rate, in which definitions and sums are written out.
func (t *Template) Transitions() []string {
	name := func(variable int) string { return asTyped(t.variables[variable]) }
	texts := make([]string, len(t.transitions))
	for i, transition := range t.transitions {
		texts[i] = transition.Text + " @ " + t.graph.Format(t.rates[i], name)
	}
	return texts
}

func (t *Template) newNetwork(size int) *Network {
	return &Network{States: t.States, Size: size, Committed: t.committed, Transitions: t.transitions}
}

func (t *Template) bind(roots []expr.ID, columns []float64, response Response) *expr.Graph {
	return t.graph.Bind(roots, response, t.firstColumn(), columns)
}

// Network is the swarm with the given parameters. A start that Check refuses is cut down to fit.
func (t *Template) Network(columns []float64, response Response) *Network {
	size := columns[t.sizeColumn]
	n := t.newNetwork(int(math.Round(size)))
	n.Unrounded = t.askedStart(columns)
	n.Start = make([]int, len(t.States))
	left, unroundedLeft := n.Size, size
	for state, asked := range n.Unrounded {
		if !(asked > 0) {
			asked = 0
		}
		n.Unrounded[state] = min(asked, unroundedLeft)
		n.Start[state] = int(min(nearestAgent(asked), float64(left)))
		unroundedLeft -= n.Unrounded[state]
		left -= n.Start[state]
	}
	for i, state := range t.rest {
		n.Unrounded[state] = unroundedLeft / float64(len(t.rest))
		n.Start[state] = (left + len(t.rest) - 1 - i) / len(t.rest) // the odd agents go to the first options
	}
	n.rates = sync.OnceValue(func() *expr.Graph { return t.bind(t.rates, columns, response) })
	return n
}

// Observed has an output for each observed expression, and the variables of a network's rates.
func (t *Template) Observed(columns []float64, response Response) *expr.Graph {
	return t.bind(t.observed, columns, response)
}

// nearestAgent rounds a half up, also where rounding error has left it just short: 0.145·100 is 14.499999999999998.
func nearestAgent(count float64) float64 { return math.Floor(float64(count*(1+1e-14)) + 0.5) }

// askedStart evaluates each state's start. That of the rest is 0.
func (t *Template) askedStart(columns []float64) []float64 {
	values := make([]float64, len(t.startGraph.Nodes))
	t.startGraph.Evaluate(append(make([]float64, t.firstColumn(), len(t.variables)), columns...), values)
	asked := make([]float64, len(t.States))
	for state, id := range t.startGraph.Outputs {
		if !slices.Contains(t.rest, state) {
			asked[state] = values[id]
		}
	}
	return asked
}

// startSlack is the rounding error, in agents, that a start may have.
const startSlack = 1e-6

// RoundsToNobody reports whether a state is asked to start with some agents, but too few to make one.
func (t *Template) RoundsToNobody(columns []float64) bool {
	return slices.ContainsFunc(t.askedStart(columns), func(asked float64) bool {
		return asked > startSlack && nearestAgent(asked) == 0
	})
}

// Check returns the first thing wrong with a swarm at t = 0: its counts, or its rates there.
func (t *Template) Check(columns []float64, response Response) (fault Fault, found bool) {
	total, size := 0.0, columns[t.sizeColumn]
	for state, asked := range t.askedStart(columns) {
		fault.Pointer = t.StatePointers[state]
		if total += nearestAgent(asked); !(asked >= -startSlack) {
			fault.Detail = fmt.Sprintf("starts %s with %.6g agents; a count must be 0 or more", t.States[state], asked)
			return fault, true
		} else if total > size {
			fault.Detail = fmt.Sprintf("brings the start to %.10g agents, and N is %.10g; lower the counts", total, size)
			return fault, true
		}
	}
	n := t.Network(columns, response)
	variables := append(make([]float64, t.firstColumn(), len(t.variables)), columns...)
	for state, count := range n.Start {
		variables[state] = float64(count)
	}
	rates, values := expr.Graph{Nodes: t.rateGraph.Nodes, Curve: response}, make([]float64, len(t.rateGraph.Nodes))
	rates.Evaluate(variables, values)
	for i, id := range t.rateGraph.Outputs {
		if rate := values[id]; !(rate >= 0 && rate <= math.MaxFloat64) && t.transitions[i].Possible(n.Start) {
			detail := fmt.Sprintf("at the start, %v; guard it with max(0, …) or if(…)", n.BadRate(i, n.Start, 0))
			return Fault{Pointer: t.ratePointers[i], Detail: detail}, true
		}
	}
	return Fault{}, false
}
