package expr

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxFormatted cuts a text short: written out in full, a graph's shared parts can double at every level.
const maxFormatted = 2000

// Format writes an expression as Parse reads it, with only the brackets that it needs.
func (g *Graph) Format(id ID, variableName func(number int) string) string {
	f := &formatter{graph: g, variableName: variableName, indexes: map[int]string{}}
	f.write(id, 0)
	if f.text.Len() > maxFormatted {
		return strings.ToValidUTF8(f.text.String()[:maxFormatted], "") + "…"
	}
	return f.text.String()
}

type formatter struct {
	graph        *Graph
	variableName func(int) string
	text         strings.Builder
	indexes      map[int]string // by site: the names of the counters of the ranges that are being written
}

// The levels of the grammar, from the loosest.
const (
	orLevel = iota
	andLevel
	notLevel
	comparisonLevel
	termsLevel
	factorsLevel
	signedLevel
	powerLevel
	atomLevel
)

// operators holds the symbol of each operation that has one, its level, and the levels that its operands need.
var operators = map[Op]struct {
	symbol             string
	level, left, right int
}{
	Or:        {" or ", orLevel, orLevel, andLevel},
	And:       {" and ", andLevel, andLevel, notLevel},
	Not:       {"not ", notLevel, 0, notLevel},
	Less:      {" < ", comparisonLevel, termsLevel, termsLevel},
	LessEqual: {" <= ", comparisonLevel, termsLevel, termsLevel},
	Equal:     {" == ", comparisonLevel, termsLevel, termsLevel},
	NotEqual:  {" != ", comparisonLevel, termsLevel, termsLevel},
	Add:       {" + ", termsLevel, termsLevel, factorsLevel},
	Sub:       {" - ", termsLevel, termsLevel, factorsLevel},
	Mul:       {" * ", factorsLevel, factorsLevel, signedLevel},
	Div:       {" / ", factorsLevel, factorsLevel, signedLevel},
	Neg:       {"-", signedLevel, 0, signedLevel},
	Pow:       {"^", powerLevel, atomLevel, signedLevel},
}

// write writes a node in a place that needs at least the given level.
func (f *formatter) write(id ID, needed int) {
	if f.text.Len() > maxFormatted {
		return
	}
	n := &f.graph.Nodes[id]
	operator, isOperator := operators[n.Op]
	if isOperator && operator.level < needed || n.Op == Constant && n.Value < 0 && signedLevel < needed {
		f.text.WriteString("(")
		defer f.text.WriteString(")")
	}
	switch args := n.Operands(); {
	case n.Op == Constant:
		f.text.WriteString(formatNumber(n.Value))
	case n.Op == Variable:
		f.text.WriteString(f.variableName(n.Variable))
	case n.Op == counter:
		f.text.WriteString(f.indexes[n.Variable])
	case n.Op == optionNumber:
		f.write(args[0], needed)
	case n.Op == rangeSum || n.Op == rangeProduct:
		f.writeRange(n)
	case isOperator:
		if len(args) == 2 {
			f.write(args[0], operator.left)
		}
		f.text.WriteString(operator.symbol)
		f.write(args[len(args)-1], operator.right)
	default:
		separator := functionName(n.Op) + "("
		for _, arg := range args {
			f.text.WriteString(separator)
			f.write(arg, orLevel)
			separator = ", "
		}
		f.text.WriteString(")")
	}
}

func (f *formatter) writeRange(n *Node) {
	index := f.graph.deferred.list[n.Variable].index
	for slices.Contains(slices.Collect(maps.Values(f.indexes)), index) { // as when a function's range is inside another
		index += "′"
	}
	f.text.WriteString(functionName(n.Op) + "(" + index + " in ")
	f.write(n.Args[0], termsLevel)
	f.text.WriteString("..")
	f.write(n.Args[1], termsLevel)
	f.text.WriteString(", ")
	f.indexes[n.Variable] = index
	f.write(n.Args[2], orLevel)
	delete(f.indexes, n.Variable)
	f.text.WriteString(")")
}

func formatNumber(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e9 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func functionName(op Op) string {
	for name, known := range functions {
		if known == op {
			return name
		}
	}
	return map[Op]string{SigmaSlope: "sigma′", binomial: "choose", rangeSum: "sum", rangeProduct: "prod"}[op]
}
