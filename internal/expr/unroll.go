package expr

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

// A range whose ends are parameters cannot be written out until those have values. Until then it is a deferred node,
// which can be copied, searched and formatted, but not evaluated. Unroll replaces such nodes by plain operations, and
// Bind does so too, so that no simulator or solver ever meets one.

// sites describes the deferred nodes of a graph and of all its copies. A node's Variable is the number of its site.
type sites struct {
	list        []site
	options     int
	isParameter func(variable int) bool
	terms       *float64 // written before any is unrolled
}

// site is where a deferred node was typed. A range has a lower number than those inside it.
type site struct {
	origin Origin
	column int
	index  string // of a range
}

// addDeferred returns the ID of a deferred node.
func (g *Graph) addDeferred(of *sites, op Op, site int, args ...ID) ID {
	if g.deferred == nil {
		g.deferred = &unrolling{sites: of}
	}
	n := Node{Op: op, Variable: site}
	copy(n.Args[:], args)
	return g.add(n)
}

// Defers reports whether the graph has parts that only Unroll or Bind can write out.
func (g *Graph) Defers() bool { return g != nil && g.deferred != nil }

// unrolling keeps a graph's unrolled forms, because the cells of a sweep mostly share a few.
type unrolling struct {
	*sites
	mutex     sync.Mutex
	shaping   []int // the parameters that the forms depend on
	outermost []int // by node: the lowest site whose counter it depends on, or noCounter
	forms     map[string]unrolled
	nodes     int // in all forms
	work      int
}

type unrolled struct {
	graph *Graph
	fault *Fault
}

const (
	noCounter    = math.MaxInt
	maxKeptNodes = 100_000
	// workOfTerm is how many evaluations of an operation take as long as writing out one term.
	workOfTerm = 100
)

// Unroll returns a graph with the same outputs and no deferred nodes, which is g itself if that has none. It is right
// only for these values of the variables from number first on, and must not be changed. After a fault, the faulty
// part is NaN. No nodes may be added to g afterwards.
func (g *Graph) Unroll(first int, values []float64) (*Graph, *Fault) {
	if !g.Defers() {
		return g, nil
	}
	d := g.deferred
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.forms == nil {
		d.shaping, d.outermost, d.forms = g.shapingParameters(), g.outermostCounters(), map[string]unrolled{}
	}
	var key []byte
	for _, variable := range d.shaping {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(values[variable-first]))
	}
	form, kept := d.forms[string(key)]
	if !kept {
		form = g.unrollAnew(func(variable int) float64 { return values[variable-first] })
		if d.nodes += len(form.graph.Nodes); d.nodes > maxKeptNodes {
			d.forms, d.nodes = map[string]unrolled{}, len(form.graph.Nodes)
		}
		d.forms[string(key)] = form
	}
	d.work += len(form.graph.Nodes)
	return form.graph, form.fault
}

// UnrollRoots is Unroll for some of the graph's expressions, and for values that are known to give no fault.
func (g *Graph) UnrollRoots(roots []ID, first int, values []float64) (*Graph, []ID) {
	if !g.Defers() {
		return g, roots
	}
	part, _ := g.Extract(roots...).Unroll(first, values)
	return part, part.Outputs
}

// UnrollingWork is the work of all calls of Unroll so far, and of evaluating each result once, in operations.
func (g *Graph) UnrollingWork() int {
	if !g.Defers() {
		return 0
	}
	g.deferred.mutex.Lock()
	defer g.deferred.mutex.Unlock()
	return g.deferred.work
}

// shapingParameters lists the parameters that decide what the deferred nodes become, or whether they are needed.
func (g *Graph) shapingParameters() []int {
	var roots []ID
	varies, defers := make([]bool, len(g.Nodes)), make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		varies[id], defers[id] = n.varies(g.deferred.isParameter), n.Op.isDeferred()
		for _, arg := range n.Operands() {
			varies[id], defers[id] = varies[id] || varies[arg], defers[id] || defers[arg]
		}
		var shaping []ID
		switch {
		case n.Op == rangeSum || n.Op == rangeProduct || n.Op == binomial:
			shaping = n.Args[:2]
		case n.Op == optionNumber || n.Op == If && defers[id]:
			shaping = n.Args[:1]
		}
		for _, arg := range shaping {
			if !varies[arg] {
				roots = append(roots, arg)
			}
		}
	}
	return g.Variables(roots...)
}

// varies reports whether the node itself brings in something that the parameters do not give.
func (n *Node) varies(isParameter func(variable int) bool) bool {
	return n.Op == Sigma || n.Op == Variable && !isParameter(n.Variable)
}

func (g *Graph) outermostCounters() []int {
	outermost := slices.Repeat([]int{noCounter}, len(g.Nodes))
	for id, n := range g.Nodes {
		for _, arg := range n.Operands() {
			outermost[id] = min(outermost[id], outermost[arg])
		}
		if n.Op == counter {
			outermost[id] = n.Variable
		} else if (n.Op == rangeSum || n.Op == rangeProduct) && outermost[id] == n.Variable {
			outermost[id] = noCounter
		}
	}
	return outermost
}

func (g *Graph) unrollAnew(valueOf func(variable int) float64) unrolled {
	terms := *g.deferred.terms
	u := &unroller{
		writer: writer{graph: &Graph{Tidies: true}, terms: &terms}, from: g, valueOf: valueOf,
		counters: map[int]float64{}, copies: make([]ID, len(g.Nodes)), copiedIn: make([]int, len(g.Nodes)),
		pass: 1, passes: 1,
	}
	outputs := make([]ID, len(g.Outputs))
	for i, id := range g.Outputs {
		outputs[i] = u.node(id)
	}
	g.deferred.work += workOfTerm * (len(g.Nodes) + int(min(terms, MaxTerms)-*g.deferred.terms))
	form := u.graph.Extract(outputs...)
	return unrolled{graph: &Graph{Nodes: form.Nodes, Outputs: form.Outputs, Curve: g.Curve}, fault: u.fault}
}

// unroller copies a graph. A node that depends on a counter is copied again in each pass through a range's term.
type unroller struct {
	writer
	from         *Graph
	valueOf      func(variable int) float64
	counters     map[int]float64 // by site
	copies       []ID
	copiedIn     []int // by node: the pass that made its copy, or 0
	pass, passes int   // the current one, and how many have begun
	fault        *Fault
}

func (u *unroller) node(id ID) ID {
	counts := u.from.deferred.outermost[id] != noCounter
	if u.pass > 1 {
		*u.terms++
	}
	if u.copiedIn[id] == 0 || counts && u.copiedIn[id] != u.pass {
		copied := u.copyOf(&u.from.Nodes[id])
		u.copies[id], u.copiedIn[id] = copied, u.pass
	}
	return u.copies[id]
}

func (u *unroller) copyOf(n *Node) ID {
	g := u.graph
	switch {
	case n.Op == Constant:
		return g.Constant(n.Value)
	case n.Op == Variable:
		if _, shapes := slices.BinarySearch(u.from.deferred.shaping, n.Variable); shapes {
			return g.Constant(u.valueOf(n.Variable))
		}
		return g.Variable(n.Variable)
	case n.Op.isDeferred():
		return u.writeOut(n)
	}
	var args [3]ID
	for i, arg := range n.Operands() {
		args[i] = u.node(arg)
		if condition, known := g.ConstantOf(args[0]); n.Op == If && known { // The other branch may be anything.
			return u.node(n.Args[2-int(truth(condition != 0))])
		}
	}
	return u.apply(n.Op, args[:]...)
}

func (u *unroller) writeOut(n *Node) (id ID) {
	if u.fault != nil {
		return u.graph.Constant(math.NaN())
	}
	number := func(arg int) float64 {
		value, _ := u.graph.ConstantOf(u.node(n.Args[arg])) // All that it depends on shapes the form.
		return value
	}
	var err error
	switch n.Op {
	case counter:
		id = u.graph.Constant(u.counters[n.Variable])
	case optionNumber:
		id, err = u.node(n.Args[0]), checkOption(number(0), u.from.deferred.options)
	case binomial:
		id, err = u.choose(u.node(n.Args[0]), number(1))
	default:
		outer := u.pass
		id, err = u.overRange(n.Op.joinedBy(), number(0), number(1), func(m float64) ID {
			u.passes++
			u.pass, u.counters[n.Variable] = u.passes, m
			return u.node(n.Args[2])
		})
		u.pass = outer
	}
	if at := u.from.deferred.list[n.Variable]; err != nil && u.fault == nil {
		u.fault = &Fault{Origin: at.origin, Column: at.column, Detail: err.Error()}
	}
	if u.fault != nil {
		return u.graph.Constant(math.NaN())
	}
	return id
}
