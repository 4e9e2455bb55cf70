package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// operation is an instruction that every set has in some form, and that gives the same bits in all.
type operation int

const (
	opAdd operation = iota
	opSub
	opMul
	opDiv
	opLarger
	opSmaller
	opAnd
	opAndNot // a &^ b
	opOr
	opXor
	opAddInt
	opSubInt
	opMinUnsigned
	opShiftLeftBy
	opShiftRightSignedBy
	opSqrt
	opToFloat
	opToInt
	opShiftLeft
	opShiftRight
	opShiftRightSigned
	opRotate
	opMulHalves // the low halves of two 64-bit lanes, to a whole one
	opMulInt    // of 64-bit lanes, in AVX-512 alone
)

// predicate is a comparison. As in Go, only notEqual holds for a NaN.
type predicate int

const (
	less predicate = iota
	lessEqual
	equal
	notEqual
	greater
	greaterEqual
)

// machine emits the instructions of one set, for one vector at a time. Registers are virtual. Operands named a,
// out, sum and into are registers, and those named b may also be memory.
type machine interface {
	register() operand.Op
	maskRegister() operand.Op
	constant(bits uint32) operand.Op

	move(from, to operand.Op)
	broadcast(from operand.Mem, out operand.Op)
	gather(table reg.Register, a, out operand.Op)
	unary(op operation, b, out operand.Op)
	binary(op operation, a, b, out operand.Op)
	shift(op operation, a operand.Op, bits uint8, out operand.Op)
	addProduct(a, b, sum operand.Op)

	compare(a operand.Op, p predicate, b, out operand.Op)
	combine(op operation, m, n, out operand.Op)
	blend(m, b, into operand.Op)
	keep(m, b, out operand.Op)
	countWhere(a, m, out operand.Op)
	count(m mask, total reg.Register)
	addLanes(m operand.Op, first int, set reg.Register)

	param(name string, out reg.Register)
	moveScalar(from, to operand.Op)
	loadUint32(from operand.Mem, out reg.Register)
	pointer(to operand.Mem, out reg.Register)
	addScalar(a, sum reg.Register)
	jump(to operand.LabelRef)
	jumpIf(a reg.Register, p predicate, b operand.Op, to operand.LabelRef)
	ret(a reg.Register)
}
