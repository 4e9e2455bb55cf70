package ensemble

import (
	"slices"

	"waggle/internal/expr"
	"waggle/internal/sim"
)

// observer evaluates the observables of a cell.
type observer struct {
	graph     *expr.Graph
	states    []int     // those that the observables name
	variables []float64 // the counts by state, then t
	values    []float64 // by node
	rows      []*sim.Row
}

func newObserver(graph *expr.Graph, states int) *observer {
	o := &observer{graph: graph, variables: make([]float64, states+1), values: make([]float64, len(graph.Nodes))}
	for _, node := range graph.Nodes {
		if node.Op == expr.Variable && node.Variable < states && !slices.Contains(o.states, node.Variable) {
			o.states = append(o.states, node.Variable)
		}
	}
	o.rows = make([]*sim.Row, len(o.states))
	return o
}

// see adds the present instant to the outcomes, one for each lane.
func (o *observer) see(simulator sim.Simulator, t float64, outcomes []outcome) {
	o.load(simulator, t)
	for lane := range outcomes {
		o.seeLane(lane, &outcomes[lane])
	}
}

func (o *observer) load(simulator sim.Simulator, t float64) {
	o.variables[len(o.variables)-1] = t
	for i, state := range o.states {
		o.rows[i] = simulator.StateCounts(state)
	}
}

// seeLane adds one lane of the loaded instant to an outcome.
func (o *observer) seeLane(lane int, to *outcome) {
	for i, state := range o.states {
		o.variables[state] = float64(o.rows[i][lane])
	}
	o.graph.Evaluate(o.variables, o.values)
	for i, output := range o.graph.Outputs {
		to.Observed[i].See(o.values[output])
	}
}
