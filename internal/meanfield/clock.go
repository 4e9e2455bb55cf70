package meanfield

import (
	"math"

	"waggle/internal/expr"
)

// clock watches the parts of the rates that depend on the time alone. A step samples them at its ends and its
// middle, and a long one would pass over a pulse, or fall in step with a wave.
type clock struct {
	graph   *expr.Graph // with an output for each such part, and the time as its one variable
	bounds  []expr.Interval
	samples [3][]float64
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
	c.bounds = make([]expr.Interval, len(c.graph.Nodes))
	for i := range c.samples {
		c.samples[i] = make([]float64, len(c.graph.Nodes))
	}
	return c
}

// reach is the longest step from t, up to h, that ends before the next jump and hides nothing between its
// samples. Right before a jump it is an instant.
func (c *clock) reach(t, h float64) float64 {
	if c == nil || c.plain(t, h) {
		return h
	}
	short, long := 0.0, h
	for long-short > instant(t+short)/2 {
		if middle := (short + long) / 2; c.plain(t, middle) {
			short = middle
		} else {
			long = middle
		}
	}
	return min(h, max(short, instant(t)))
}

func (c *clock) plain(t, h float64) bool {
	c.graph.Bound([]expr.Interval{{Low: t, High: t + h}}, c.bounds)
	for id, n := range c.graph.Nodes {
		isTest := n.Op >= expr.Less && n.Op <= expr.NotEqual
		if (isTest || n.Op == expr.Floor) && c.bounds[id].Low != c.bounds[id].High {
			return false
		}
	}
	for i, values := range c.samples {
		c.graph.Evaluate([]float64{t + h*float64(i)/2}, values)
	}
	for _, id := range c.graph.Outputs {
		first, middle, last := c.samples[0][id], c.samples[1][id], c.samples[2][id]
		seen := max(first, middle, last) - min(first, middle, last)
		// The slack is for bounds that are wider than need be.
		if c.bounds[id].High-c.bounds[id].Low > 4*seen+0.01*math.Abs(middle) {
			return false
		}
	}
	return true
}
