package expr

import "math"

// wholeNodes marks the nodes that are always whole numbers, if the variables below number counts are.
func (g *Graph) wholeNodes(counts int) []bool {
	whole := make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		switch n.Op {
		case Constant:
			whole[id] = n.Value == math.Trunc(n.Value)
		case Variable:
			whole[id] = n.Variable < counts
		case Floor, Not, Less, LessEqual, Equal, NotEqual, And, Or:
			whole[id] = true
		case Neg, Abs:
			whole[id] = whole[n.Args[0]]
		case Add, Sub, Mul, Min, Max, Mod:
			whole[id] = whole[n.Args[0]] && whole[n.Args[1]]
		}
	}
	return whole
}

// neverNegativeNodes marks the nodes whose form shows that they are not negative, if no variable is.
func (g *Graph) neverNegativeNodes() []bool {
	positive := make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		a, b, c := positive[n.Args[0]], positive[n.Args[1]], positive[n.Args[2]]
		switch n.Op {
		case Constant:
			positive[id] = n.Value >= 0
		case Variable, Abs, Sqrt, Exp, Sigma, Not, Less, LessEqual, Equal, NotEqual, And, Or:
			positive[id] = true
		case Tanh, Floor, Pow:
			positive[id] = a
		case Add, Mul, Div, Min:
			positive[id] = a && b
		case Max:
			positive[id] = a || b
		case If:
			positive[id] = b && c
		}
	}
	return positive
}

// flowingNodes marks the nodes that hold no value for longer than an instant, if the variables from number first on
// do not. Of min(t, 1) and X * t that cannot be said.
func (g *Graph) flowingNodes(first int) []bool {
	flowing := make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		a, b := flowing[n.Args[0]], flowing[n.Args[1]]
		switch n.Op {
		case Variable:
			flowing[id] = n.Variable >= first
		case Neg, Abs, Sqrt, Log, Sin, Cos, Mod:
			flowing[id] = a
		case Add, Sub:
			flowing[id] = a || b
		case Mul, Div:
			flowing[id] = a && (b || g.Nodes[n.Args[1]].Op == Constant) || b && g.Nodes[n.Args[0]].Op == Constant
		}
	}
	return flowing
}
