package expr

import (
	"fmt"
	"math"
	"slices"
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

// Expander writes trees into a graph. All of them together may have MaxTerms.
type Expander struct {
	Graph     *Graph
	Options   int // indexes run from 1 to this
	Scope     Scope
	Functions Functions
	// IsParameter tells the variables that the ends of a range may depend on. The graph keeps it.
	IsParameter func(variable int) bool

	sites   *sites
	varying []bool // by node, as far as they have been asked for
	refused bool   // the limit on terms has been reported
}

// Expand adds a tree to the graph, with its sums and calls written out and its names resolved. It goes on after a
// fault, with NaN for the faulty part, and reports each column once.
func (x *Expander) Expand(tree *Syntax, origin Origin, indexes ...Index) (ID, []Fault) {
	e := x.begin(origin)
	for _, index := range indexes {
		e.bindings = append(e.bindings, binding{name: index.Name, value: x.Graph.Constant(float64(index.Option))})
	}
	return e.checked(tree)(e.node(tree), x.writer().spend(0)), e.faults
}

func (x *Expander) begin(origin Origin) *expansion {
	if x.sites == nil {
		x.sites = &sites{options: x.Options, isParameter: x.IsParameter, terms: new(float64)}
	}
	return &expansion{Expander: x, frame: frame{origin: origin}}
}

func (x *Expander) writer() writer { return writer{graph: x.Graph, terms: x.sites.terms} }

// varies reports whether a node depends on something that the parameters do not give.
func (x *Expander) varies(id ID) bool {
	for _, n := range x.Graph.Nodes[len(x.varying):] {
		inherits := slices.ContainsFunc(n.Operands(), func(arg ID) bool { return x.varying[arg] })
		x.varying = append(x.varying, inherits || n.varies(x.IsParameter))
	}
	return x.varying[id]
}

type expansion struct {
	*Expander
	frame
	faults  []Fault
	inTrial bool // of a function that nothing calls, whose arguments are unknown
}

// frame is the text that is being written out: the tree itself, or the body of a function that it calls.
type frame struct {
	origin   Origin
	bindings []binding // the innermost last
	calls    []string  // the functions that led here
	inRange  bool
}

// binding gives a value to an index or to a function's argument.
type binding struct {
	name  string
	value ID
}

func (e *expansion) bound(name string) (ID, bool) {
	for _, b := range slices.Backward(e.bindings) {
		if b.name == name {
			return b.value, true
		}
	}
	return 0, false
}

// with writes out a tree in which a name has a value.
func (e *expansion) with(name string, value ID, s *Syntax) ID {
	e.bindings = append(e.bindings, binding{name: name, value: value})
	id := e.node(s)
	e.bindings = e.bindings[:len(e.bindings)-1]
	return id
}

func (e *expansion) failedAt(s *Syntax) bool {
	return slices.ContainsFunc(e.faults, func(f Fault) bool { return f.Column == s.column && f.Origin == e.origin })
}

// maxFaults bounds the work on a text that is all faults.
const maxFaults = 20

func (e *expansion) faulty() ID { return e.Graph.Constant(math.NaN()) }

// isExplained reports whether a node is the NaN that a fault has left.
func (e *expansion) isExplained(id ID) bool { return len(e.faults) > 0 && id == e.faulty() }

func (e *expansion) fail(at *Syntax, detail string, args ...any) ID {
	if !e.writer().exhausted() && !e.failedAt(at) && len(e.faults) < maxFaults {
		e.faults = append(e.faults, Fault{Origin: e.origin, Column: at.column, Detail: fmt.Sprintf(detail, args...)})
	}
	return e.faulty()
}

// checked passes a result on, or reports its error. That of the limit on terms is reported once, and none after it.
func (e *expansion) checked(at *Syntax) func(ID, error) ID {
	return func(id ID, err error) ID {
		if err == nil {
			return id
		}
		if limit := e.writer().spend(0); limit != nil && !e.refused {
			e.refused = true
			e.faults = append(e.faults, Fault{Origin: e.origin, Column: at.column, Detail: limit.Error()})
		}
		return e.fail(at, "%v", err)
	}
}

func (e *expansion) node(s *Syntax) ID {
	if *e.sites.terms++; e.writer().exhausted() {
		return e.faulty()
	}
	switch s.kind {
	case numberSyntax:
		return e.Graph.literal(s.value)
	case nameSyntax:
		return e.name(s)
	case rangeSyntax:
		return e.overRange(s)
	}
	if over, ok := s.asOverOptions(e.Functions); ok && (s.kind != extremeSyntax || !e.isNumber(over.index)) {
		if e.Options == 0 {
			return e.fail(s, `runs over options, but nothing says how many; add "options" to the parameters, `+
				`or write a range, as in sum(k in 1..3, x)`)
		}
		return e.overOptions(over)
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
		return e.call(s, args)
	} else if e.inRange {
		return e.writer().apply(s.op, args...)
	}
	return e.Graph.Apply(s.op, args...)
}

// isNumber reports whether a name can stand for an option as it is. max(k, A[k]) is then the larger of two numbers.
func (e *expansion) isNumber(name string) bool {
	id, isBound := e.bound(name)
	if !isBound {
		if !e.Scope.Knows(name) {
			return false
		}
		var err error
		if id, err = e.Scope.Resolve(Reference{Name: name}); err != nil {
			return false
		}
	}
	_, isConstant := e.Graph.ConstantOf(id)
	return isConstant || isBound
}

func (e *expansion) name(s *Syntax) ID {
	switch value, isBound := e.bound(s.name); {
	case isBound && len(s.args) > 0 && len(e.calls) > 0:
		return e.fail(s, "%s is one number here, and has no options; pass the option as an argument, or rename %[1]s", s.name)
	case isBound && len(s.args) > 0:
		return e.fail(s, "%s is the index of an option here; give the index or the other %[1]s a new name", s.name)
	case isBound:
		return value
	case len(s.args) == 0:
		return e.resolve(s, 0)
	}
	option := e.option(s.args[0])
	if number, isConstant := e.Graph.ConstantOf(option); isConstant {
		return e.resolve(s, max(1, int(number))) // so that a wrong name is reported beside a wrong index
	}
	chosen := e.resolve(s, 1)
	for other := 2; other <= e.Options; other++ {
		chosen = e.Graph.Apply(If, e.isOption(option, other), e.resolve(s, other), chosen)
	}
	*e.sites.terms += float64(e.Options)
	return chosen
}

func (e *expansion) isOption(option ID, number int) ID {
	return e.Graph.Apply(Equal, option, e.Graph.Constant(float64(number)))
}

func (e *expansion) resolve(s *Syntax, option int) ID {
	if len(e.faults) >= maxFaults || e.failedAt(s) {
		return e.faulty()
	}
	return e.checked(s)(e.Scope.Resolve(Reference{Name: s.name, Option: option}))
}

// option writes out an index. It is the constant 0 after a fault, and in a range it may wait for the parameters.
func (e *expansion) option(s *Syntax) ID {
	id := e.node(s)
	switch option, isConstant := e.Graph.ConstantOf(id); {
	case !isConstant && !e.varies(id) && (e.inRange || e.inTrial):
		return e.Graph.addDeferred(e.sites, optionNumber, e.newSite(s), id)
	case !isConstant:
		e.fail(s, "an option is named by an index or a number, as in A[i] or A[2]")
	case e.isExplained(id):
	case checkOption(option, e.Options) != nil:
		e.fail(s, "%v", checkOption(option, e.Options))
	default:
		return id
	}
	return e.Graph.Constant(0)
}

func (e *expansion) overOptions(over overOptions) ID {
	g := e.Graph
	without := g.Constant(0)
	if over.without != nil {
		without = e.option(over.without)
	}
	neutral := g.Constant(map[Op]float64{Add: 0, Mul: 1, Max: math.Inf(-1), Min: math.Inf(1)}[over.op])
	total := neutral
	for option := 1; option <= e.Options; option++ {
		isLeftOut := e.isOption(without, option)
		if g.is(isLeftOut, 1) {
			continue
		}
		term := e.with(over.index, g.Constant(float64(option)), over.term)
		if total != neutral {
			term = g.Apply(over.op, total, term)
		}
		if !g.is(isLeftOut, 0) { // Only a deferred range will tell.
			term = g.Apply(If, isLeftOut, total, term)
		}
		total = term
	}
	return total
}

func (e *expansion) overRange(s *Syntax) ID {
	g, ends := e.Graph, [2]ID{e.node(s.args[1]), e.node(s.args[2])}
	for i, end := range ends {
		if e.varies(end) {
			ends[i] = e.fail(s, "the ends of a range cannot depend on counts, the time or sigma; write them with "+
				"parameters, and leave terms out with if(…)")
		}
	}
	defer func(outer bool) { e.inRange = outer }(e.inRange)
	e.inRange = true
	first, firstIsKnown := g.ConstantOf(ends[0])
	last, lastIsKnown := g.ConstantOf(ends[1])
	if firstIsKnown && lastIsKnown && !slices.ContainsFunc(ends[:], e.isExplained) {
		term := func(m float64) ID { return e.with(s.name, g.Constant(m), s.args[0]) }
		return e.checked(s)(e.writer().overRange(s.op.joinedBy(), first, last, term))
	}
	site := e.newSite(s)
	term := e.with(s.name, g.addDeferred(e.sites, counter, site), s.args[0])
	return g.addDeferred(e.sites, s.op, site, ends[0], ends[1], term)
}

func (e *expansion) newSite(s *Syntax) int {
	e.sites.list = append(e.sites.list, site{origin: e.origin, column: s.column, index: s.name})
	return len(e.sites.list) - 1
}
