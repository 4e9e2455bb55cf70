package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A scalar is a 64-bit register that holds a signed integer or a pointer.

func (v vectors) newScalar(fill func(out reg.Register)) reg.Register {
	out := v.asm.GP64()
	fill(out)
	return out
}

func (v vectors) param(name string) reg.Register {
	return v.newScalar(func(out reg.Register) { v.machine.param(name, out) })
}

func (v vectors) scalar(n int32) reg.Register {
	return v.newScalar(func(out reg.Register) { v.machine.moveScalar(operand.I32(n), out) })
}

func (v vectors) loadScalar(from operand.Mem) reg.Register {
	return v.newScalar(func(out reg.Register) { v.machine.moveScalar(from, out) })
}

func (v vectors) loadUint32(from operand.Mem) reg.Register {
	return v.newScalar(func(out reg.Register) { v.machine.loadUint32(from, out) })
}

func (v vectors) copyScalar(a reg.Register) reg.Register {
	return v.newScalar(func(out reg.Register) { v.setScalar(out, a) })
}

// pointer is the address of a memory operand.
func (v vectors) pointer(to operand.Mem) reg.Register {
	return v.newScalar(func(out reg.Register) { v.machine.pointer(to, out) })
}

func (v vectors) setScalar(to, from reg.Register)               { v.machine.moveScalar(from, to) }
func (v vectors) storeScalar(to operand.Mem, from reg.Register) { v.machine.moveScalar(from, to) }
func (v vectors) addScalar(to, a reg.Register)                  { v.machine.addScalar(a, to) }

// advance adds a number, or an offset that go_asm.h defines.
func (v vectors) advance(a reg.Register, offset string) { v.machine.pointer(address(a, offset), a) }

func (v vectors) comment(text string) { v.asm.Comment(text) }

// newLabel makes a label, which place then puts in the code.
func (v vectors) newLabel(name string) operand.LabelRef {
	*v.labels++
	return operand.LabelRef(fmt.Sprintf("%s%d", name, *v.labels))
}

func (v vectors) place(label operand.LabelRef) { v.asm.Label(string(label)) }
func (v vectors) jump(to operand.LabelRef)     { v.machine.jump(to) }

func (v vectors) jumpIf(a reg.Register, p predicate, b reg.Register, to operand.LabelRef) {
	v.machine.jumpIf(a, p, b, to)
}

func (v vectors) jumpIfConstant(a reg.Register, p predicate, n int32, to operand.LabelRef) {
	v.machine.jumpIf(a, p, operand.I32(n), to)
}

// dispatch emits cases[a] behind a tree of comparisons, since Go's assembly has no jump tables. A case that does not
// jump away goes on after the last one.
func (v vectors) dispatch(a reg.Register, cases []func()) {
	done := v.newLabel("done")
	var emit func(first, end int)
	emit = func(first, end int) {
		if end-first == 1 {
			cases[first]()
			v.jump(done)
			return
		}
		middle, upper := (first+end)/2, v.newLabel("case")
		v.jumpIfConstant(a, greaterEqual, int32(middle), upper)
		emit(first, middle)
		v.place(upper)
		emit(middle, end)
	}
	emit(0, len(cases))
	v.place(done)
}

// ret returns the low 32 bits of a.
func (v vectors) ret(a reg.Register) { v.machine.ret(a) }
