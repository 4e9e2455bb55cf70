package expr

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"waggle/internal/lib/spelling"
)

// Reference is a name where it is used.
type Reference struct {
	Name   string
	Option int // from 1, or 0 if it has no index
}

// Index gives a name the number of an option.
type Index struct {
	Name   string
	Option int
}

// Scope knows the names that expressions may use.
type Scope interface {
	Knows(name string) bool
	// Resolve returns the node that a name stands for. Its error says what to write instead.
	Resolve(Reference) (ID, error)
	// Call returns the node of a call, if the scope has a function of that name. A name that it Knows comes first.
	Call(name string, args []ID) (id ID, known bool, err error)
}

// Expander writes trees into a graph.
type Expander struct {
	Graph   *Graph
	Options int // indexes run from 1 to this
	Scope   Scope
}

// Expand adds a tree to the graph, with its sums written out and its names resolved. It goes on after a fault, with
// NaN for the faulty part, and reports each column once.
func (x Expander) Expand(tree *Syntax, indexes ...Index) (ID, []Fault) {
	e := &expansion{Expander: x, indexes: slices.Clip(indexes)}
	return e.node(tree), e.faults
}

type expansion struct {
	Expander
	indexes []Index // the innermost last
	faults  []Fault
}

func (e *expansion) failedAt(s *Syntax) bool {
	return slices.ContainsFunc(e.faults, func(f Fault) bool { return f.Column == s.column })
}

// maxFaults bounds the work on a text that is all faults.
const maxFaults = 20

func (e *expansion) fail(at *Syntax, detail string, args ...any) ID {
	if !e.failedAt(at) && len(e.faults) < maxFaults {
		e.faults = append(e.faults, Fault{Column: at.column, Detail: fmt.Sprintf(detail, args...)})
	}
	return e.Graph.Constant(math.NaN())
}

func (e *expansion) node(s *Syntax) ID {
	switch s.kind {
	case numberSyntax:
		return e.Graph.literal(s.value)
	case nameSyntax:
		return e.name(s)
	case sumSyntax:
		return e.sum(s)
	}
	args := make([]ID, len(s.args))
	for i, arg := range s.args {
		args[i] = e.node(arg)
		// A branch that an index rules out may name an option that is not there, as in if(i > 1, A[i-1], 0).
		if condition, known := e.Graph.ConstantOf(args[0]); s.op == If && known && !math.IsNaN(condition) {
			return e.node(s.args[2-int(truth(condition != 0))])
		}
	}
	if s.kind == callSyntax {
		return e.unknownCall(s, args)
	}
	return e.Graph.Apply(s.op, args...)
}

func (e *expansion) name(s *Syntax) ID {
	for _, index := range slices.Backward(e.indexes) {
		if index.Name == s.name && len(s.args) > 0 {
			return e.fail(s, "%s is the index of an option here; give the index or the other %[1]s a new name", s.name)
		} else if index.Name == s.name {
			return e.Graph.Constant(float64(index.Option))
		}
	}
	reference := Reference{Name: s.name}
	if len(s.args) > 0 {
		reference.Option = max(1, e.option(s.args[0])) // so that a wrong name is reported beside a wrong index
	}
	if len(e.faults) == maxFaults || e.failedAt(s) {
		return e.Graph.Constant(math.NaN())
	}
	id, err := e.Scope.Resolve(reference)
	if err != nil {
		return e.fail(s, "%v", err)
	}
	return id
}

// option evaluates an index. It is 0 after a fault.
func (e *expansion) option(s *Syntax) int {
	option, isConstant := e.Graph.ConstantOf(e.node(s))
	switch {
	case !isConstant:
		e.fail(s, "an option is named by an index or a number, as in A[i] or A[2]")
	case math.IsNaN(option) && len(e.faults) > 0: // which has been explained
	case option < 1 || option > float64(e.Options) || option != math.Trunc(option):
		e.fail(s, "there is no option %v; options count from 1 to %d", option, e.Options)
	default:
		return int(option)
	}
	return 0
}

func (e *expansion) sum(s *Syntax) ID {
	without := 0
	if len(s.args) > 1 {
		without = e.option(s.args[1])
	}
	total, outer := e.Graph.Constant(0), e.indexes
	for option := 1; option <= e.Options; option++ {
		if option != without {
			e.indexes = append(slices.Clip(outer), Index{Name: s.name, Option: option})
			total = e.Graph.Apply(Add, total, e.node(s.args[0]))
		}
	}
	e.indexes = outer
	return total
}

// foreignFunctions says what to write for the functions of other languages.
var foreignFunctions = map[string]string{
	"ln": "log(x)", "log10": "log(x) / log(10)", "log2": "log(x) / log(2)", "pow": "x^y", "power": "x^y",
	"ceil": "-floor(-x)", "round": "floor(x + 0.5)", "tan": "sin(x) / cos(x)", "where": "if(condition, a, b)",
	"ifelse": "if(condition, a, b)", "heaviside": "(x >= 0)", "step": "(x >= 0)", "θ": "(x >= 0)",
	"sigmoid": `sigma(x), and choose the curve under "responses"`,
}

func (e *expansion) unknownCall(s *Syntax, args []ID) ID {
	isIndex := slices.ContainsFunc(e.indexes, func(i Index) bool { return i.Name == s.name })
	if isIndex || e.Scope.Knows(s.name) {
		return e.fail(s, "%s is not a function; write %[1]s * (…) to multiply, or %[1]s[…] for an option", s.name)
	}
	if id, known, err := e.Scope.Call(s.name, args); err != nil {
		return e.fail(s, "%v", err)
	} else if known {
		return id
	}
	if s.name == "σ" && len(args) == 1 { // papers also use σ for a rate, so it is not reserved
		return e.Graph.Apply(Sigma, args...)
	}
	if fix, ok := foreignFunctions[strings.ToLower(s.name)]; ok {
		return e.fail(s, "%s is not a function; write %s", s.name, fix)
	}
	if nearest := spelling.Nearest(s.name, functionNames()); nearest != "" {
		return e.fail(s, "%.40q is not a function; did you mean %q?", s.name, nearest)
	}
	return e.fail(s, `%.40q is not a function; write "*" to multiply, or choose from %s`,
		s.name, strings.Join(functionNames(), ", "))
}
