package model

import (
	"errors"
	"fmt"
	"slices"

	"waggle/internal/expr"
)

// A rate may name what only the agent that acts has: near(S), degree, and on a floor x, y and distance(a, b). In a
// template's graph these are variables that follow the columns, in the order of Variables, and then comes the floor's
// period. Each of the names yields to a spec's own.

func (t *Template) firstOfActor() int { return t.firstColumn() + t.columns }

// ofActor gives the template's number for one of Variables from Near(0) on.
func (t *Template) ofActor(variable int) int { return variable + t.columns }

func (t *Template) periodVariable() int { return t.ofActor(Variables(len(t.States)).Count()) }

// usesActor reports whether expressions name anything of the actor's.
func (t *Template) usesActor(g *expr.Graph, roots ...expr.ID) bool {
	used := g.Variables(roots...)
	return len(used) > 0 && used[len(used)-1] >= t.firstOfActor()
}

// addActor gives the actor's variables their places, and those that are free their names.
func (e expansion) addActor(layout Layout) {
	for _, state := range e.places[:len(e.template.States)] {
		e.places = append(e.places, expr.Reference{Name: "near(" + asTyped(state) + ")"})
	}
	for _, name := range []string{"degree", "x", "y"} {
		if !e.Knows(name) && !e.draft.Declares(name) && (name == "degree" || layout.OnFloor) {
			e.entries[name] = entry{first: len(e.places)}
		}
		e.places = append(e.places, expr.Reference{Name: name})
	}
	e.places = append(e.places, expr.Reference{Name: "period"})
	e.functions = map[string]function{"near": e.near, "distance": e.distance}
	if !layout.OnFloor {
		e.functions["distance"] = func([]expr.ID) (expr.ID, error) {
			return 0, errors.New(`distance needs a floor; add "space": {"type": "arena", …}`)
		}
	}
}

func (e expansion) near(args []expr.ID) (expr.ID, error) {
	var states []int
	if len(args) == 1 {
		states, _ = e.summands(args[0], nil)
	}
	if states == nil {
		return 0, errors.New("near counts the neighbours in a state or a sum of states; write near(Y), or near(A[i] + Z[i])")
	}
	total := e.graph.Constant(0)
	for _, state := range states {
		total = e.graph.Apply(expr.Add, total, e.graph.Variable(e.template.firstOfActor()+state))
	}
	return total, nil
}

// distance is that of the actor from a point, on a torus by the shortest way.
func (e expansion) distance(args []expr.ID) (expr.ID, error) {
	if len(args) != 2 {
		return 0, fmt.Errorf("distance takes the two coordinates of a point, not %d; write distance(a, b)", len(args))
	}
	g, t := e.graph, e.template
	period, sum := g.Variable(t.periodVariable()), g.Constant(0)
	for axis, to := range args {
		apart := g.Apply(expr.Abs, g.Apply(expr.Sub, g.Variable(t.ofActor(Variables(len(t.States)).X()+axis)), to))
		within := g.Apply(expr.Mod, apart, period)
		apart = g.Apply(expr.If, period, g.Apply(expr.Min, within, g.Apply(expr.Sub, period, within)), apart)
		sum = g.Apply(expr.Add, sum, g.Apply(expr.Mul, apart, apart))
	}
	return g.Apply(expr.Sqrt, sum), nil
}

// mixRates gives each transition its rate in a well-mixed swarm, where near(S) is the agents in S but the actor, and
// degree is N − 1. A position has no meaning there, and is taken as 0.
func (e expansion) mixRates(actors []int) {
	g, t := e.graph, e.template
	if !t.usesActor(g, t.moveRates...) {
		return
	}
	v, used := Variables(len(t.States)), g.Variables(t.moveRates...)
	t.usesPosition = used[len(used)-1] >= t.ofActor(v.X())
	typed := slices.Clone(t.rates)
	for _, actor := range slices.Compact(slices.Sorted(slices.Values(actors))) {
		mixed := g.Import(g, typed, func(number int) expr.ID {
			switch state := number - t.firstOfActor(); {
			case state < 0:
				return g.Variable(number)
			case state == actor:
				return g.Apply(expr.Sub, g.Variable(state), g.Constant(1))
			case state < len(t.States):
				return g.Variable(state)
			case number == t.ofActor(v.Degree()):
				return g.Apply(expr.Sub, g.Variable(t.firstColumn()+t.sizeColumn), g.Constant(1))
			}
			return g.Constant(0)
		})
		for i := range mixed {
			if actors[i] == actor {
				t.rates[i] = mixed[i]
			}
		}
	}
}
