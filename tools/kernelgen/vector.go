package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// value is a register or a memory operand for each of several vectors. Every operation is issued for all of them,
// back to back, so that one's latency hides behind the others' work.
type value []operand.Op

// vectors emits one function, in any instruction set. Results are new registers.
type vectors struct {
	isa     instructionSet
	machine machine
	asm     *build.Context
	labels  *int // made so far
	// interleave is the length of a value.
	interleave int
	// width is the number of lanes that the function works on.
	width int
}

func (v vectors) bytes() int { return v.isa.bytes }

// groups is the number of values that fill the width.
func (v vectors) groups() int { return 4 * v.width / (v.interleave * v.bytes()) }

// address names an offset that go_asm.h defines, or a sum of them.
func address(base reg.Register, offset string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: offset}, Base: base}
}

// span is one group's part of a row.
func (v vectors) span(row operand.Mem, group int) value {
	out := make(value, v.interleave)
	for i := range out {
		out[i] = row.Offset((group*len(out) + i) * v.bytes())
	}
	return out
}

// repeated uses one whole vector for all of a value's.
func (v vectors) repeated(op operand.Op) value { return slices.Repeat(value{op}, v.interleave) }
func (v vectors) bits(x uint32) value          { return v.repeated(v.machine.constant(x)) }
func (v vectors) float(x float32) value        { return v.bits(math.Float32bits(x)) }

// broadcast loads 32 bits into every lane. The value is one register, so it must not be set.
func (v vectors) broadcast(from operand.Mem) value {
	out := v.machine.register()
	v.machine.broadcast(from, out)
	return v.repeated(out)
}

// shared loads an operand that all vectors have in common just once, where registers allow: the loads are otherwise
// what limits the loop.
func (v vectors) shared(a value) value {
	if v.interleave < 2 || v.interleave < 4 && v.isa != neon || !operand.IsMem(a[0]) || a[0] != a[1] {
		return a
	}
	out := v.machine.register()
	v.machine.move(a[0], out)
	return v.repeated(out)
}

// each calls emit for every interleaved vector, with a new register to fill.
func (v vectors) each(emit func(i int, out operand.Op)) value {
	out := make(value, v.interleave)
	for i := range out {
		out[i] = v.machine.register()
		emit(i, out[i])
	}
	return out
}

func (v vectors) copy(a value) value {
	return v.each(func(i int, out operand.Op) { v.machine.move(a[i], out) })
}

// load brings a into registers unless it is there already.
func (v vectors) load(a value) value {
	if operand.IsRegister(a[0]) {
		return a
	}
	return v.copy(a)
}

// set assigns to registers or to memory.
func (v vectors) set(to, from value) {
	from = v.load(from)
	for i := range to {
		v.machine.move(from[i], to[i])
	}
}

func (v vectors) unary(op operation, a value) value {
	return v.each(func(i int, out operand.Op) { v.machine.unary(op, a[i], out) })
}

func (v vectors) binary(op operation, a, b value) value {
	a, b = v.load(v.shared(a)), v.shared(b)
	return v.each(func(i int, out operand.Op) { v.machine.binary(op, a[i], b[i], out) })
}

func (v vectors) shift(op operation, a value, bits uint8) value {
	a = v.load(v.shared(a))
	return v.each(func(i int, out operand.Op) { v.machine.shift(op, a[i], bits, out) })
}

func (v vectors) add(a, b value) value { return v.binary(opAdd, a, b) }
func (v vectors) sub(a, b value) value { return v.binary(opSub, a, b) }
func (v vectors) mul(a, b value) value { return v.binary(opMul, a, b) }
func (v vectors) div(a, b value) value { return v.binary(opDiv, a, b) }
func (v vectors) sqrt(a value) value   { return v.unary(opSqrt, a) }

// larger and smaller need a bound that is no NaN, and the sign of a zero must not matter: the sets disagree on both.
func (v vectors) larger(a, bound value) value  { return v.binary(opLarger, a, bound) }
func (v vectors) smaller(a, bound value) value { return v.binary(opSmaller, a, bound) }

// addExactProduct is sum + a·b. It is fused, so the product must be exact, as it is if a is −1, 0 or 1.
func (v vectors) addExactProduct(sum, a, b value) value {
	sum, a = v.copy(sum), v.load(a)
	for i := range sum {
		v.machine.addProduct(a[i], b[i], sum[i])
	}
	return sum
}

func (v vectors) toFloat(a value) value { return v.unary(opToFloat, a) }

// toInt truncates. The sets disagree on what lies outside an int32.
func (v vectors) toInt(a value) value { return v.unary(opToInt, a) }

func (v vectors) and(a, b value) value    { return v.binary(opAnd, a, b) }
func (v vectors) or(a, b value) value     { return v.binary(opOr, a, b) }
func (v vectors) xor(a, b value) value    { return v.binary(opXor, a, b) }
func (v vectors) addInt(a, b value) value { return v.binary(opAddInt, a, b) }
func (v vectors) subInt(a, b value) value { return v.binary(opSubInt, a, b) }

func (v vectors) shiftLeft(a value, bits uint8) value  { return v.shift(opShiftLeft, a, bits) }
func (v vectors) shiftRight(a value, bits uint8) value { return v.shift(opShiftRight, a, bits) }
func (v vectors) rotate(a value, bits uint8) value     { return v.shift(opRotate, a, bits) }

func (v vectors) shiftRightSigned(a value, bits uint8) value {
	return v.shift(opShiftRightSigned, a, bits)
}

// shiftLeftBy and shiftRightSignedBy take a count from 0 to 31 in each lane.
func (v vectors) shiftLeftBy(a, bits value) value { return v.binary(opShiftLeftBy, a, bits) }
func (v vectors) shiftRightSignedBy(a, bits value) value {
	return v.binary(opShiftRightSignedBy, a, bits)
}

// gather is table[index] for 32-bit entries, with the indexes held as floats.
func (v vectors) gather(table reg.Register, index value) value {
	return v.each(func(i int, out operand.Op) {
		whole := v.machine.register()
		v.machine.unary(opToInt, index[i], whole)
		v.machine.gather(table, whole, out)
	})
}

// gatherInt is gather with the indexes held as integers that are not negative.
func (v vectors) gatherInt(table reg.Register, index value) value {
	index = v.load(index)
	return v.each(func(i int, out operand.Op) { v.machine.gather(table, index[i], out) })
}
