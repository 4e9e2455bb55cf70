package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// emitTyped emits the interpreter for typed models. Its twin is internal/sim/mixed/typed_portable.go.
func emitTyped(f *file) {
	for _, set := range f.sets {
		newInterpreter(f, "typedSteps", set).steps()
		k := newInterpreter(f, "typedCompute", set)
		k.compute("chore")
		k.ret(k.scalar(0))
	}
}

// The opcodes, entries and pauses of internal/sim/mixed/typed_code.go, whose numbers must agree.
const (
	codeEnd = iota
	codeAccumulate
	codeAside
	codeMulAdd
	codeLookup
	codePick
	codeReciprocal
	codeRoot
	codeHead
	codeMember
)

const (
	atWindow = iota
	atStep
	atChange
)

const (
	finished = iota
	spent
	alarmed
)

// interpreter emits one function, which works on four vectors of lanes. Each is a group, except in the draws.
type interpreter struct {
	draws
	control reg.Register
	offset  reg.Register // of the first lane in a row, unless four vectors are all the lanes
	current reg.Register // the instruction

	unstored []func() // see later
}

func newInterpreter(f *file, name string, set instructionSet) *interpreter {
	v := f.function(name+set.name, set, "r", "c")
	v.width = set.bytes
	k := &interpreter{draws: draws{vectors: v, block: v.param("r"), prefix: "registers_"}, control: v.param("c")}
	if v.width < lanes {
		k.offset = k.loadScalar(k.setting("offset"))
		k.addScalar(k.block, k.offset)
	}
	return k
}

func (k *interpreter) setting(name string) operand.Mem { return address(k.control, "control_"+name) }

func (k *interpreter) argument(name string) operand.Mem {
	return address(k.current, "instruction_"+name)
}

// held is a register for each group, which keeps its number from one instruction to the next.
type held []value

func (k *interpreter) hold() (h held) {
	k.eachGroup(func() { h = append(h, value{k.machine.register()}) })
	return h
}

// update sets a register in place, where an operation of vectors would need a move.
func (k *interpreter) update(out value, op operation, a, b value) {
	k.machine.binary(op, k.load(a)[0], b[0], out[0])
}

// rowAt loads a pointer to a row. The function returned gives the current group's part of it.
func (k *interpreter) rowAt(pointer operand.Mem) func() value {
	base := k.loadScalar(pointer)
	if k.offset != nil {
		k.addScalar(base, k.offset)
	}
	return func() value { return k.span(operand.Mem{Base: base}, k.group) }
}

func (k *interpreter) operand(name string) func() value { return k.rowAt(k.argument(name)) }

// enter goes to the first instruction of one of the control's lists.
func (k *interpreter) enter(list string) { k.current = k.loadScalar(k.setting(list)) }

func (k *interpreter) next() { k.advance(k.current, "instruction__size") }

func (k *interpreter) jumpIfOp(p predicate, code int32, to operand.LabelRef) {
	k.jumpIfConstant(k.loadScalar(k.argument("op")), p, code, to)
}

// while emits a loop that runs for as long as the current instruction has some opcode. The body must move on.
func (k *interpreter) while(code int32, body func()) {
	loop, done := k.newLabel("loop"), k.newLabel("done")
	k.jumpIfOp(notEqual, code, done)
	k.place(loop)
	body()
	k.jumpIfOp(equal, code, loop)
	k.place(done)
}

// eachMember emits a loop over the members from the current instruction on.
func (k *interpreter) eachMember(body func()) {
	k.while(codeMember, func() {
		body()
		k.next()
	})
}

// countFolded joins a mask of each group with an operation, and adds the lanes of the result to total.
func (k *interpreter) countFolded(op operation, total reg.Register, emit func() mask) {
	var folded mask
	k.eachGroup(func() {
		if m := emit(); folded == nil {
			folded = m
		} else {
			folded = k.combine(op, folded, m)
		}
	})
	k.count(folded, total)
}
