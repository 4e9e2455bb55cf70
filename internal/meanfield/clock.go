package meanfield

import (
	"math"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// clock watches the parts of the rates that depend on the time alone. A step samples them at its ends and its
// middle, and a long one would pass over a pulse, or fall in step with a wave.
type clock struct {
	graph      *expr.Graph // with an output for each such part, and the time as its one variable
	withSlopes *expr.Graph // graph, followed by the derivatives of its nodes
	slopes     []expr.ID   // by node of graph: its derivative
	shortest   float64     // the shortest step allowed, while steps are being cut short

	// These are by node, and describe the step that is being judged.
	bounds  []expr.Interval
	jumps   []bool       // the node may not be continuous
	samples [3][]float64 // at the step's start, middle and end
}

// newClock returns nil for rates that do not depend on the time.
func newClock(rates *expr.Graph, timeVariable int) *clock {
	timed, counted := make([]bool, len(rates.Nodes)), make([]bool, len(rates.Nodes))
	var parts []expr.ID
	watch := func(ids []expr.ID) {
		for _, id := range ids {
			if timed[id] && !counted[id] {
				parts = append(parts, id)
			}
		}
	}
	for id, n := range rates.Nodes {
		if n.Op == expr.Variable {
			timed[id], counted[id] = n.Variable == timeVariable, n.Variable != timeVariable
		}
		for _, arg := range n.Operands() {
			timed[id], counted[id] = timed[id] || timed[arg], counted[id] || counted[arg]
		}
		if counted[id] {
			watch(n.Operands())
		}
	}
	if watch(rates.Outputs); len(parts) == 0 {
		return nil
	}
	c := &clock{graph: &expr.Graph{Curve: rates.Curve}}
	c.graph.Outputs = c.graph.Import(rates, parts, func(int) expr.ID { return c.graph.Variable(0) })
	all := make([]expr.ID, len(c.graph.Nodes))
	for id := range all {
		all[id] = expr.ID(id)
	}
	c.withSlopes = c.graph.Clone()
	c.slopes = c.withSlopes.Derivatives(all, 0)
	c.bounds, c.jumps = make([]expr.Interval, len(c.withSlopes.Nodes)), make([]bool, len(all))
	for i := range c.samples {
		c.samples[i] = make([]float64, len(all))
	}
	return c
}

// reach is the longest step from t, up to h, that ends before the next jump and hides nothing between its
// samples. Right before a jump it is an instant.
func (c *clock) reach(t, h float64) float64 {
	if c == nil {
		return h
	}
	obstacle := c.obstacleIn(t, h)
	if obstacle == noObstacle {
		c.shortest = 0
		return h
	}
	// Bounds may stay undecided for a while, as those of t² − 4·t + 4 > 0 do within 10⁻⁸ of t = 2. So each step in a row
	// that is cut to almost nothing doubles the shortest one allowed.
	const almostNothing = 1e-3
	c.shortest = max(instant(t), min(2*c.shortest, almostNothing*h))
	short, long := 0.0, h
	for long-short > instant(t+short)/2 && long > c.shortest {
		if obstacle == hiddenChange && long < 1.5*short { // only a jump must be located closely
			break
		}
		middle := (short + long) / 2
		if found := c.obstacleIn(t, middle); found == noObstacle {
			short = middle
		} else {
			long, obstacle = middle, found
		}
	}
	if short > almostNothing*h {
		c.shortest = 0
	}
	return min(h, max(short, c.shortest, instant(t)))
}

// obstacle is a reason why a step is too long.
type obstacle int

const (
	noObstacle   obstacle = iota
	possibleJump          // a comparison or a floor may change
	hiddenChange          // a part may go far outside the range of its samples
)

func (c *clock) obstacleIn(t, h float64) obstacle {
	for i, values := range c.samples {
		c.graph.Evaluate([]float64{t + h*float64(i)/2}, values)
	}
	c.bound(t, h)
	for id, n := range c.graph.Nodes {
		isTest := n.Op >= expr.Less && n.Op <= expr.NotEqual
		if (isTest || n.Op == expr.Floor) && c.bounds[id].Low != c.bounds[id].High {
			return possibleJump
		}
	}
	sizes := magnitudes(c.graph, c.samples[1])
	for _, id := range c.graph.Outputs {
		first, middle, last := c.samples[0][id], c.samples[1][id], c.samples[2][id]
		seen := max(first, middle, last) - min(first, middle, last)
		// The slack is for bounds that are wider than need be, and for the padding of those of terms that cancel.
		if c.bounds[id].High-c.bounds[id].Low > 4*seen+0.01*math.Abs(middle)+1e-11*sizes[id] {
			return hiddenChange
		}
	}
	return noObstacle
}

// bound sets the bounds of the nodes over a step whose samples have been taken.
//
// Intervals alone are far too wide where the time occurs twice and the terms cancel, as in exp(−t/10) − exp(−t/9).
// So each node without a jump is also held to what the bounds of its slope allow.
func (c *clock) bound(t, h float64) {
	c.withSlopes.Bound([]expr.Interval{{Low: t, High: t + h}}, c.bounds)
	for id, n := range c.graph.Nodes {
		if n.Op.Arity() == 0 {
			continue
		}
		first := c.bounds[n.Args[0]]
		v := c.graph.Enclose(n.Op, first, c.bounds[n.Args[1]], c.bounds[n.Args[2]])
		c.jumps[id] = mayJump(n.Op, v, first) || n.Op == expr.Sigma && first.Low <= 0 ||
			slices.ContainsFunc(n.Operands(), func(arg expr.ID) bool { return c.jumps[arg] })
		if slope := c.bounds[c.slopes[id]]; !c.jumps[id] && !slope.MaybeNaN && model.IsRate(v.High-v.Low) {
			// To leave the range of two samples, h/2 apart, the node must both rise and fall between them. So the lesser
			// of its two steepest slopes bounds how far it gets.
			margin := max(0, min(-slope.Low, slope.High)) * h / 2
			a, b, z := c.samples[0][id], c.samples[1][id], c.samples[2][id]
			v.Low, v.High = max(v.Low, min(a, b, z)-margin), min(v.High, max(a, b, z)+margin)
		}
		c.bounds[id] = v
	}
}

// mayJump reports whether an operation may be undefined or discontinuous, from the bounds of its value and of its first
// argument. It leaves out the jump of σ at 0.
func mayJump(op expr.Op, value, first expr.Interval) bool {
	switch {
	case value.MaybeNaN:
		return true
	case value.IsPoint():
		return false
	case op >= expr.Less && op <= expr.Or, op == expr.Not, op == expr.Floor:
		return true
	case op == expr.If:
		return !first.IsPoint() && first.Low <= 0 && first.High >= 0
	}
	return op == expr.Mod && value.Low <= 0 && value.High >= 0
}
