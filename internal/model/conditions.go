package model

import (
	"math"
	"slices"

	"waggle/internal/expr"
)

// Conditions are what a swarm is watched for, at its start and after every event.
type Conditions struct {
	// Graph has an output for each condition. Its variables are those of the rates, of which it does not use the time.
	Graph *expr.Graph
	Stops []bool // by condition: a realization ends where it holds
	// StopAtQuorum says that the quorum competes with those that stop.
	StopAtQuorum bool
}

// Count is the number of conditions. The receiver may be nil.
func (c *Conditions) Count() int {
	if c == nil {
		return 0
	}
	return len(c.Stops)
}

// CanStop reports whether a condition or the quorum ends a realization. The receiver may be nil.
func (c *Conditions) CanStop() bool {
	return c != nil && (c.StopAtQuorum || slices.Contains(c.Stops, true))
}

// Holds reads a condition from the values of the graph's nodes.
func (c *Conditions) Holds(condition int, values []float64) bool {
	x := values[c.Graph.Outputs[condition]]
	return x != 0 && !math.IsNaN(x)
}

// ConditionGraph has an output for each condition, and the variables of the network's rates.
func (s Swarm) ConditionGraph() *expr.Graph {
	return s.Template.bindWithTies(s.Template.conditions, s.values, s.response)
}

// ConditionCallsSigma reports whether one of the conditions uses the response.
func (t *Template) ConditionCallsSigma(i int) bool { return t.graph.Uses(expr.Sigma, t.conditions[i]) }

func (e expansion) expandConditions() {
	t := e.template
	for _, n := range e.draft.conditions {
		id := e.expand(n.formulaOf(0))
		used := e.graph.Variables(id)
		uses := func(op expr.Op) bool { return e.graph.Uses(op, id) }
		compares := slices.ContainsFunc([]expr.Op{expr.Less, expr.LessEqual, expr.Equal, expr.NotEqual, expr.Not}, uses)
		switch {
		case t.usesActor(e.graph, id):
			e.fault(n.pointer, 0, "is of the whole swarm, so it cannot use one agent's neighbours or position; "+
				"write it with the states' counts")
		case slices.Contains(used, len(t.States)):
			e.fault(n.pointer, 0, "is judged only when the counts change, so it cannot use t; t_max sets a time limit")
		case len(used) > 0 && !compares:
			e.fault(n.pointer, 0, `compares nothing; write a condition, such as "%s >= N / 2"`, asTyped(e.places[0]))
		}
		t.conditions = append(t.conditions, id)
	}
}
