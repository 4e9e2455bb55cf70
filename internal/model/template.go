package model

import (
	"cmp"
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
	moves        []Move
	usesPosition bool
	inSpace      bool
	rest         []int // the states that share what the others leave

	graph                   *expr.Graph
	starts, rates, observed []expr.ID
	conditions              []expr.ID
	moveRates               []expr.ID   // as typed, where rates are those of a well-mixed swarm
	startGraph, rateGraph   *expr.Graph // those parts of graph alone
	ranges                  *expr.Graph // all that a cell uses of graph, if some of it is deferred; else nil
	variables               []expr.Reference
	columns, sizeColumn     int

	legacy   bool      // see Layout
	untidied *Template // the same with its numbers as written, if tidying has moved one
}

func (t *Template) firstColumn() int { return len(t.States) + 1 }

func (t *Template) finish(graph *expr.Graph, places []expr.Reference) {
	t.graph = graph
	t.startGraph = graph.Extract(t.starts...)
	t.rateGraph = graph.Extract(t.rates...)
	if graph.Defers() {
		t.ranges = graph.Extract(slices.Concat(t.starts, t.moveRates, t.observed, t.conditions)...)
	}
	t.variables = slices.Clone(places[:t.periodVariable()+1])
	t.variables[t.firstColumn()+t.sizeColumn].Name = "N"
}

// CallsSigma reports whether a rate uses the response.
func (t *Template) CallsSigma() bool { return t.graph.Uses(expr.Sigma, t.moveRates...) }

// ObservesSigma reports whether one of the observed expressions uses the response.
func (t *Template) ObservesSigma(i int) bool { return t.graph.Uses(expr.Sigma, t.observed[i]) }

// ObservesTime reports whether one of the observed expressions uses t.
func (t *Template) ObservesTime(i int) bool { return t.usesTime(t.observed[i]) }

// DependsOnTime reports whether a rate uses t.
func (t *Template) DependsOnTime() bool { return t.usesTime(t.moveRates...) }

func (t *Template) usesTime(roots ...expr.ID) bool {
	return slices.Contains(t.graph.Variables(roots...), len(t.States))
}

// Operations is the work of evaluating the start and every rate once.
func (t *Template) Operations() int { return len(t.startGraph.Nodes) + len(t.rateGraph.Nodes) }

// Transitions writes each transition with its rate, in which definitions and sums are written out.
func (t *Template) Transitions() []string {
	name := func(variable int) string { return asTyped(t.variables[variable]) }
	if t.inSpace { // where the order of a side matters, and near is not a count of the whole swarm
		texts := make([]string, len(t.moves))
		for i, move := range t.moves {
			texts[i] = move.Text + " @ " + t.graph.Format(t.moveRates[i], name)
		}
		return texts
	}
	texts := make([]string, len(t.transitions))
	for i, transition := range t.transitions {
		texts[i] = transition.Text + " @ " + t.graph.Format(t.rates[i], name)
	}
	return texts
}

func (t *Template) newNetwork(size int) *Network {
	return &Network{States: t.States, Size: size, Committed: t.committed, Transitions: t.transitions}
}

// bind gives the parameters their values, and tidies what is made of them alone.
func (t *Template) bind(roots []expr.ID, columns []float64, response Response) *expr.Graph {
	if t.legacy {
		return t.graph.Bind(roots, response, t.firstColumn(), columns)
	}
	return t.graph.BindTidily(roots, response, t.firstColumn(), columns)
}

// bindWithTies is bind for what is read off a swarm. A rate cannot have it, since that would change every seed's paths.
func (t *Template) bindWithTies(roots []expr.ID, columns []float64, response Response) *expr.Graph {
	if t.legacy {
		return t.bind(roots, columns, response)
	}
	return t.bind(roots, columns, response).WithTies(len(t.States))
}

// evaluate gives the outputs of a part of the template's graph, as bind would have them.
func (t *Template) evaluate(part *expr.Graph, variables []float64, curve expr.Curve) []float64 {
	part, _ = part.Unroll(0, variables) // CheckRanges reports the fault
	g, values := &expr.Graph{Nodes: part.Nodes, Curve: curve}, make([]float64, len(part.Nodes))
	if t.legacy {
		g.Evaluate(variables, values)
	} else {
		g.EvaluateTidily(t.firstColumn(), variables, values)
	}
	outputs := make([]float64, len(part.Outputs))
	for i, id := range part.Outputs {
		outputs[i] = values[id]
	}
	return outputs
}

// bindRates gives the rates of a cell, and the same without tidying.
func (t *Template) bindRates(columns []float64, response Response) (rates, written *expr.Graph) {
	tidied := t.bind(t.rates, columns, response)
	if !tidied.Moved() && t.untidied == nil || t.rateGraph.Defers() { // Ranges are unrolled tidily.
		return tidied, tidied
	}
	source := cmp.Or(t.untidied, t)
	written = source.graph.Bind(source.rates, response, t.firstColumn(), columns)
	return expr.Reconcile(written, tidied, len(t.States)), written
}

// Network is the swarm with the given parameters. A start that Check refuses is cut down to fit.
func (t *Template) Network(columns []float64, response Response) *Network {
	n := t.newNetwork(int(math.Round(columns[t.sizeColumn])))
	n.Start, n.Unrounded = t.start(columns)
	n.rates = sync.OnceValues(func() (_, _ *expr.Graph) { return t.bindRates(columns, response) })
	n.local = func(period float64) *Local { return t.local(columns, response, period) }
	n.usesPosition = t.usesPosition
	if !t.legacy {
		n.cleanedRates = sync.OnceValue(func() *expr.Graph { return n.Rates().WithoutResidues(len(t.States)) })
	}
	return n
}

// Observed has an output for each observed expression, and the variables of a network's rates.
func (t *Template) Observed(columns []float64, response Response) *expr.Graph {
	return t.bindWithTies(t.observed, columns, response)
}
