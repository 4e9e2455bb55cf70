package meanfield

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/model"
)

// probe looks for roots where the search had to give up, until so many nodes are evaluated. It starts from the swarm's
// own start, from near each option's consensus, and from seeded random places. Following the flow finds stable points,
// and Newton's method alone finds saddles.
func (e *typedEquations) probe(budget int, found func(root)) {
	random, options := rand.New(rand.NewPCG(1, 1)), e.network.Options()
	populations, first := e.network.Parts(), 1
	if options == 0 { // then from near each of the first states' corners
		options, first = min(len(populations), model.MaxOptions), 0
	}
	// The first starts run whatever the budget, as f_best rests on them.
	for start := 0; start <= options || start < 200 && e.evaluated < budget; start++ {
		if e.ctx.Err() != nil {
			return
		}
		x := make([]float64, len(e.follows))
		floats.ScaleTo(x, 1/e.size, e.network.Unrounded)
		if start > 0 {
			e.wander(x, random, func(state int) bool { return start <= options && populations[state] == first+start-1 })
		}
		y := e.freeOf(x)
		if r, ok := e.newton(y, 0); ok {
			found(r)
		}
		e.relax(y)
		if r, ok := e.newton(y, 0); ok {
			found(r)
		}
	}
}

// wander moves fractions along random transitions, either way, so that they keep their totals. A move that changes
// the agents in the favoured states nearly always raises them.
func (e *typedEquations) wander(x []float64, random *rand.Rand, favoured func(state int) bool) {
	for range 12 * len(e.terms) {
		changes := e.terms[random.IntN(len(e.terms))].changes
		direction, gain := float64(2*random.IntN(2)-1), 0
		for _, change := range changes {
			if favoured(change.State) {
				gain += change.Agents
			}
		}
		room := 1.0
		if float64(gain)*direction < 0 {
			room = 0.01
		}
		for _, change := range changes {
			if step := direction * float64(change.Agents); step < 0 {
				room = min(room, x[change.State]/-step)
			}
		}
		room *= random.Float64()
		for _, change := range changes {
			x[change.State] = max(0, x[change.State]+direction*room*float64(change.Agents))
		}
	}
}

// relax follows the flow roughly, in implicit Euler steps that grow for as long as they move y only a little.
func (e *typedEquations) relax(y []float64) {
	const longestMove = 0.05
	next := make([]float64, len(y))
	for steps, h := 0, 0.0; steps < 150 && e.ctx.Err() == nil; steps++ {
		e.linearize(y, 0)
		speed := floats.Norm(e.residual, math.Inf(1))
		if speed <= 1e6*floats.Max(e.noise) {
			return
		}
		if h == 0 {
			h = longestMove / 5 / speed
		}
		for i := range y {
			e.jacobian[i][i] -= 1 / h
		}
		copy(next, y)
		ok := e.jacobian.invert(e.inverse)
		if ok {
			e.step(next)
		}
		// A step that is too long for a growing direction goes against the flow.
		along := floats.Dot(next, e.residual) - floats.Dot(y, e.residual)
		if ok && along > 0 && e.inSimplex(next) && floats.Distance(next, y, math.Inf(1)) <= longestMove {
			copy(y, next)
			h *= 1.5
		} else {
			h /= 3
		}
	}
}
