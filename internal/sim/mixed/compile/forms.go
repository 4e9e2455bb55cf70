package compile

import (
	"encoding/binary"
	"math"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// swarm is a network, with its states divided into those that events change and those that they never do.
type swarm struct {
	*model.Network
	free   []int   // the states that can change
	isFree []bool  // by state
	agents float64 // in the free states together, always
}

func newSwarm(network *model.Network) *swarm {
	s := &swarm{Network: network, isFree: make([]bool, len(network.States))}
	for _, transition := range network.Transitions {
		for _, change := range transition.Changes {
			s.isFree[change.State] = true
		}
	}
	for state, free := range s.isFree {
		if free {
			s.free = append(s.free, state)
			s.agents += float64(network.Start[state])
		}
	}
	return s
}

// form is constant + Σ weights[state]·count[state], in whole numbers. Only free states have a weight.
type form struct {
	constant float64
	weights  []float64
}

// wholeInFloat32 is the size up to which a float32 holds every whole number.
const wholeInFloat32 = 1 << 24

func (s *swarm) constantForm(x float64) *form {
	return &form{constant: x, weights: make([]float64, len(s.States))}
}

// sumOf is the number of agents in some states.
func (s *swarm) sumOf(states ...int) *form {
	f := s.constantForm(0)
	for _, state := range states {
		if s.isFree[state] {
			f.weights[state]++
		} else {
			f.constant += float64(s.Start[state])
		}
	}
	return f
}

// plus returns f + times·g.
func (f *form) plus(times float64, g *form) *form {
	sum := &form{constant: f.constant + times*g.constant, weights: slices.Clone(f.weights)}
	for state, weight := range g.weights {
		sum.weights[state] += times * weight
	}
	return sum
}

// used lists the states that have a weight.
func (f *form) used() (states []int) {
	for state, weight := range f.weights {
		if weight != 0 {
			states = append(states, state)
		}
	}
	return states
}

// shifted is the same form with x taken from every weight. The free states have a fixed total, which makes up for it.
func (s *swarm) shifted(f *form, x float64) *form {
	g := f.plus(-x, s.sumOf(s.free...))
	g.constant += x * s.agents
	return g
}

// shortest is the same form with the fewest weights: N − A − B becomes U. A tie leaves it as it is.
func (s *swarm) shortest(f *form) *form {
	seen := map[float64]int{}
	for _, state := range s.free {
		seen[f.weights[state]]++
	}
	commonest := 0.0
	for _, state := range s.free {
		if weight := f.weights[state]; seen[weight] > seen[commonest] {
			commonest = weight
		}
	}
	return s.shifted(f, commonest)
}

// span is the least and the most that a form can be.
func (s *swarm) span(f *form) (least, most float64) {
	if len(s.free) == 0 {
		return f.constant, f.constant
	}
	least, most = math.Inf(1), math.Inf(-1)
	for _, state := range s.free {
		corner := f.constant + f.weights[state]*s.agents
		least, most = min(least, corner), max(most, corner)
	}
	return least, most
}

// exact reports whether a float32 holds the form, and each of its terms and partial sums.
func (s *swarm) exact(f *form) bool {
	for _, weight := range f.weights {
		term := weight * max(s.agents, 1)
		if !(max(math.Abs(term), math.Abs(term+f.constant)) <= wholeInFloat32) {
			return false
		}
	}
	return math.Abs(f.constant) <= wholeInFloat32
}

// given returns the value of a form where a state has some count, if that count settles it.
func (s *swarm) given(f *form, state, count int) (value float64, known bool) {
	for _, other := range s.free {
		if other != state {
			f = s.shifted(f, f.weights[other])
			break
		}
	}
	for _, other := range f.used() {
		if other != state {
			return 0, false
		}
	}
	return f.constant + f.weights[state]*float64(count), true
}

// axis is the simplest form of which f is a linear function: it runs from 0 in steps of 1, and f = offset + step·axis.
// Forms that differ by a constant, a factor or the total of the free states have the same axis. f must not be constant.
func (s *swarm) axis(f *form) (axis *form, offset, step float64) {
	// The last state's weight is made 0, and then the first weight positive. A single count is its own axis.
	f = s.shortest(s.shifted(f, f.weights[s.free[len(s.free)-1]]))
	for _, weight := range f.weights {
		step = gcd(step, math.Abs(weight))
	}
	step = math.Copysign(step, f.weights[f.used()[0]])
	axis = s.constantForm(0)
	for state, weight := range f.weights {
		axis.weights[state] = weight / step
	}
	least, _ := s.span(axis)
	axis.constant = -least
	return axis, f.constant + step*least, step
}

func gcd(a, b float64) float64 {
	for b != 0 {
		a, b = b, math.Mod(a, b)
	}
	return a
}

func (f *form) key() string {
	var key []byte
	for _, weight := range f.weights {
		key = binary.AppendVarint(key, int64(weight))
	}
	return string(key)
}

// shape says how a node depends on the counts.
type shape struct {
	form *form // if the node is one
	axis *form // if the node is a function of this one axis alone. Equal axes are the same pointer.
	// varies is false for a constant. A node that varies and has no axis depends on several, or on time.
	varies bool
}

// shapes finds the shape of every node. Variables past the states are signals.
func (s *swarm) shapes(g *expr.Graph) []shape {
	shapes := make([]shape, len(g.Nodes))
	axes := map[string]*form{}
	for id := range g.Nodes {
		node := &g.Nodes[id]
		f := s.formOf(node, shapes)
		if f == nil || !s.exact(f) || !s.exact(s.shortest(f)) {
			shapes[id] = inherit(node, shapes)
			continue
		}
		shapes[id].form = f
		if len(s.shortest(f).used()) > 0 {
			axis, _, _ := s.axis(f)
			if axes[axis.key()] == nil {
				axes[axis.key()] = axis
			}
			shapes[id].axis, shapes[id].varies = axes[axis.key()], true
		}
	}
	return shapes
}

func (s *swarm) formOf(node *expr.Node, shapes []shape) *form {
	a, b := shapes[node.Args[0]].form, shapes[node.Args[1]].form
	switch {
	case node.Op == expr.Constant && node.Value == math.Trunc(node.Value):
		return s.constantForm(node.Value)
	case node.Op == expr.Variable && node.Variable < len(s.States):
		return s.sumOf(node.Variable)
	case node.Op == expr.Neg && a != nil:
		return s.constantForm(0).plus(-1, a)
	case a == nil || b == nil:
		return nil
	case node.Op == expr.Add:
		return a.plus(1, b)
	case node.Op == expr.Sub:
		return a.plus(-1, b)
	case node.Op == expr.Mul && len(a.used()) == 0:
		return s.constantForm(0).plus(a.constant, b)
	case node.Op == expr.Mul && len(b.used()) == 0:
		return s.constantForm(0).plus(b.constant, a)
	}
	return nil
}

// inherit is the shape of a node that is no form.
func inherit(node *expr.Node, shapes []shape) shape {
	result := shape{varies: node.Op == expr.Variable}
	for _, arg := range node.Operands() {
		switch operand := shapes[arg]; {
		case !operand.varies:
		case !result.varies:
			result = shape{axis: operand.axis, varies: true}
		case operand.axis != result.axis:
			result.axis = nil
		}
	}
	return result
}
