package expr

import (
	"math"
	"slices"
)

// Reconcile takes the same expressions with and without tidying, and returns a graph that means what the tidied one
// does, and has as many as it can of the written one's bits.
//
// A constant's last bit shows only where terms cancel or a value jumps: under a difference, a comparison, floor or
// mod. There the tidied constant is taken. In a product, or a sum of positive terms, the written one is as good, and
// keeping it keeps every later rounding as it was. So it is beside the time, which lies between the two only for an
// instant.
//
// The variables are taken not to be negative. Those below number counts are whole, and the others flow, as time does.
func Reconcile(written, tidied *Graph, counts int) *Graph {
	r := &reconciler{
		written: written, tidied: tidied, result: &Graph{Curve: tidied.Curve},
		whole: tidied.wholeNodes(counts), positive: tidied.neverNegativeNodes(), flowing: tidied.flowingNodes(counts),
		done: map[counterparts]ID{},
	}
	everyNode := make([]ID, len(tidied.Nodes))
	for id := range everyNode {
		everyNode[id] = ID(id)
	}
	r.copies = r.result.Import(tidied, everyNode, r.result.Variable)
	outputs := make([]ID, len(tidied.Outputs))
	for i := range outputs {
		outputs[i] = r.merge(counterparts{written: written.Outputs[i], tidied: tidied.Outputs[i]})
	}
	return r.result.Extract(outputs...)
}

type reconciler struct {
	written, tidied, result *Graph
	// By node of tidied:
	copies                   []ID // in result
	whole, positive, flowing []bool

	done map[counterparts]ID
}

// counterparts are a written node and the tidied one in the same place.
type counterparts struct {
	written, tidied ID
	lastBitsShow    bool // in the output that they are part of
}

func (r *reconciler) merge(c counterparts) ID {
	id, ok := r.done[c]
	if !ok {
		id = r.mergeAnew(c)
		r.done[c] = id
	}
	return id
}

func (r *reconciler) mergeAnew(c counterparts) ID {
	w, t := &r.written.Nodes[c.written], &r.tidied.Nodes[c.tidied]
	if !c.lastBitsShow {
		if w.Op == Constant && t.Op == Constant && nearlyEqual(w.Value, t.Value) {
			return r.result.Constant(w.Value)
		}
		if id, ok := r.keepFactorNearOne(w, c.tidied); ok {
			return id
		}
	}
	if w.Op != t.Op || t.Op.Arity() == 0 {
		return r.copies[c.tidied]
	}
	flows := r.flowing[c.tidied]
	if t.Op == Less || t.Op == LessEqual || t.Op == Floor {
		flows = slices.ContainsFunc(t.Operands(), func(arg ID) bool { return r.flowing[arg] })
	}
	var args [3]ID
	for i, arg := range t.Operands() {
		hidden := flows || r.sameVerdicts(w, t, i) || !c.lastBitsShow && r.hidesLastBits(c.tidied, i)
		args[i] = r.merge(counterparts{written: w.Args[i], tidied: arg, lastBitsShow: !hidden})
	}
	return r.result.Apply(t.Op, args[:]...)
}

// nearlyEqual allows for the error of a difference such as 1.0001 − 1, and is far finer than any measure.
func nearlyEqual(a, b float64) bool { return math.Abs(a-b) < 1e-11*math.Abs(b) }

// keepFactorNearOne handles a factor or divisor that tidying has made 1, and that the tidied graph so lacks.
func (r *reconciler) keepFactorNearOne(w *Node, tidied ID) (ID, bool) {
	for i, arg := range w.Operands() {
		factor, isConstant := r.written.ConstantOf(arg)
		isFactor := isConstant && (w.Op == Mul || w.Op == Div && i == 1)
		if isFactor && Tidy(factor, 0) == 1 && !r.tidied.is(r.tidied.Nodes[tidied].Args[i], factor) {
			var args [2]ID
			args[i] = r.result.Constant(factor)
			args[1-i] = r.merge(counterparts{written: w.Args[1-i], tidied: tidied})
			return r.result.Apply(w.Op, args[:]...), true
		}
	}
	return 0, false
}

// hidesLastBits reports whether a slight relative change of a node's operand changes the node only slightly.
func (r *reconciler) hidesLastBits(tidied ID, operand int) bool {
	switch t := &r.tidied.Nodes[tidied]; t.Op {
	case Mul, Div, Neg, Abs, Sqrt, Exp, Tanh, Min, Max:
		return true
	case Add:
		return r.positive[tidied]
	case Pow:
		return operand == 0 || r.positive[t.Args[0]] // A negative base needs a whole exponent.
	case If:
		return operand > 0
	}
	return false
}

// sameVerdicts reports whether an operand is a constant that is compared with a whole number, and every whole number
// falls on the same side of its written and its tidied value. X < 28.999999999999996 is X < 29.
func (r *reconciler) sameVerdicts(w, t *Node, operand int) bool {
	if t.Op != Less && t.Op != LessEqual || !r.whole[t.Args[1-operand]] {
		return false
	}
	written, isConstant := r.written.ConstantOf(w.Args[operand])
	tidied, isConstantToo := r.tidied.ConstantOf(t.Args[operand])
	firstToDiffer := math.Floor // for X <= c and c < X
	if (t.Op == Less) == (operand == 1) {
		firstToDiffer = math.Ceil
	}
	return isConstant && isConstantToo && firstToDiffer(written) == firstToDiffer(tidied)
}
