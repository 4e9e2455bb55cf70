package main

import (
	"fmt"
	"regexp"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// x86 is the machine for AVX-512 (wide) and AVX2.
type x86 struct {
	asm  *build.Context
	pool *constants
	wide bool
	// poolBase is the first cache line's edge in the pool. The linker aligns data to half a line at most, and a wide
	// load that straddles two lines costs double.
	poolBase reg.Register
}

func newX86(asm *build.Context, pool *constants, wide bool) x86 {
	x := x86{asm: asm, pool: pool, wide: wide, poolBase: asm.GP64()}
	asm.LEAQ(operand.NewDataAddr(operand.NewStaticSymbol(poolName), cacheLine-1), x.poolBase)
	asm.ANDQ(operand.I8(-cacheLine), x.poolBase)
	return x
}

const cacheLine = 64

func (x x86) register() operand.Op {
	if x.wide {
		return x.asm.ZMM()
	}
	return x.asm.YMM()
}

func (x x86) maskRegister() operand.Op {
	if x.wide {
		return x.asm.K()
	}
	return x.register()
}

func (x x86) constant(bits uint32) operand.Op {
	return operand.Mem{Base: x.poolBase, Disp: x.pool.offset(bits)}
}

func (x x86) move(from, to operand.Op)                   { x.asm.VMOVUPS(from, to) }
func (x x86) broadcast(from operand.Mem, out operand.Op) { x.asm.VBROADCASTSS(from, out) }
func (x x86) addProduct(a, b, sum operand.Op)            { x.asm.VFMADD231PS(b, a, sum) }

func (x x86) gather(table reg.Register, a, out operand.Op) {
	source := operand.Mem{Base: table, Index: a.(reg.Register), Scale: 4}
	x.asm.VXORPS(out, out, out) // breaks the dependence on the register's last value
	all := x.maskRegister()
	if x.wide {
		x.asm.KXNORW(reg.K0, reg.K0, all)
		x.asm.VGATHERDPS(source, all, out)
	} else {
		x.asm.VPCMPEQD(a, a, all)
		x.asm.VGATHERDPS(all, source, out)
	}
}

func (x x86) unary(op operation, b, out operand.Op) {
	map[operation]func(...operand.Op){
		opSqrt: x.asm.VSQRTPS, opToFloat: x.asm.VCVTDQ2PS, opToInt: x.asm.VCVTTPS2DQ,
	}[op](b, out)
}

func (x x86) binary(op operation, a, b, out operand.Op) {
	map[operation]func(...operand.Op){
		opAdd: x.asm.VADDPS, opSub: x.asm.VSUBPS, opMul: x.asm.VMULPS, opDiv: x.asm.VDIVPS,
		opLarger: x.asm.VMAXPS, opSmaller: x.asm.VMINPS,
		opAnd: x.asm.VANDPS, opOr: x.asm.VORPS, opXor: x.asm.VXORPS,
		opAddInt: x.asm.VPADDD, opSubInt: x.asm.VPSUBD,
		opMinUnsigned: x.asm.VPMINUD, opShiftLeftBy: x.asm.VPSLLVD, opShiftRightSignedBy: x.asm.VPSRAVD,
	}[op](b, a, out)
}

func (x x86) shift(op operation, a operand.Op, bits uint8, out operand.Op) {
	if op == opRotate && !x.wide {
		high := x.register()
		x.shift(opShiftLeft, a, bits, high)
		x.shift(opShiftRight, a, 32-bits, out)
		x.binary(opOr, high, out, out)
		return
	}
	map[operation]func(...operand.Op){
		opShiftLeft: x.asm.VPSLLD, opShiftRight: x.asm.VPSRLD, opShiftRightSigned: x.asm.VPSRAD, opRotate: x.asm.VPROLD,
	}[op](operand.U8(bits), a, out)
}

// vcmpps holds the quiet predicates of VCMPPS.
var vcmpps = map[predicate]operand.U8{
	less: 0x11, lessEqual: 0x12, equal: 0x00, notEqual: 0x04, greater: 0x1e, greaterEqual: 0x1d,
}

func (x x86) compare(a operand.Op, p predicate, b, out operand.Op) {
	x.asm.VCMPPS(vcmpps[p], b, a, out)
}

func (x x86) combine(op operation, m, n, out operand.Op) {
	switch {
	case x.wide && op == opAnd:
		x.asm.KANDW(m, n, out)
	case x.wide && op == opOr:
		x.asm.KORW(m, n, out)
	case x.wide:
		x.asm.KANDNW(m, n, out)
	case op == opAndNot:
		x.asm.VANDNPS(m, n, out)
	default:
		x.binary(op, m, n, out)
	}
}

func (x x86) blend(m, b, into operand.Op) {
	if x.wide {
		x.asm.VMOVUPS(b, m, into)
	} else {
		x.asm.VBLENDVPS(m, b, into, into)
	}
}

func (x x86) keep(m, b, out operand.Op) {
	if x.wide {
		x.asm.VMOVUPS_Z(b, m, out)
	} else {
		x.binary(opAnd, m, b, out)
	}
}

func (x x86) countWhere(a, m, out operand.Op) {
	if x.wide {
		x.move(a, out)
		x.asm.VPADDD(x.constant(1), out, m, out)
	} else {
		x.binary(opSubInt, a, m, out) // all ones is −1
	}
}

func (x x86) count(m mask, total reg.Register) {
	for _, part := range m {
		bits := x.maskBits(part)
		x.asm.POPCNTL(bits, bits)
		x.asm.ADDL(bits, low32(total))
	}
}

func (x x86) addLanes(m operand.Op, first int, set reg.Register) {
	bits := x.asm.GP64()
	x.asm.MOVL(x.maskBits(m), low32(bits))
	x.asm.SHLQ(operand.U8(first), bits)
	x.asm.ORQ(bits, set)
}

// maskBits has a bit for each lane of one vector.
func (x x86) maskBits(m operand.Op) reg.Register {
	bits := x.asm.GP32()
	if x.wide {
		x.asm.KMOVW(m, bits)
	} else {
		x.asm.VMOVMSKPS(m, bits)
	}
	return bits
}

func low32(a reg.Register) reg.Register { return a.(reg.GP).As32() }

func (x x86) param(name string, out reg.Register)           { x.asm.Load(x.asm.Param(name), out) }
func (x x86) loadUint32(from operand.Mem, out reg.Register) { x.asm.MOVL(from, low32(out)) }
func (x x86) pointer(to operand.Mem, out reg.Register)      { x.asm.LEAQ(to, out) }
func (x x86) addScalar(a, sum reg.Register)                 { x.asm.ADDQ(a, sum) }
func (x x86) jump(to operand.LabelRef)                      { x.asm.JMP(to) }

func (x x86) moveScalar(from, to operand.Op) {
	if from == operand.I32(0) {
		x.asm.XORL(low32(to.(reg.Register)), low32(to.(reg.Register)))
	} else {
		x.asm.MOVQ(from, to)
	}
}

func (x x86) jumpIf(a reg.Register, p predicate, b operand.Op, to operand.LabelRef) {
	if b == operand.I32(0) {
		x.asm.TESTQ(a, a)
	} else {
		x.asm.CMPQ(a, b)
	}
	map[predicate]func(operand.Op){
		less: x.asm.JLT, lessEqual: x.asm.JLE, equal: x.asm.JEQ,
		notEqual: x.asm.JNE, greater: x.asm.JGT, greaterEqual: x.asm.JGE,
	}[p](to)
}

func (x x86) ret(a reg.Register) {
	x.asm.Store(low32(a), x.asm.ReturnIndex(0))
	x.asm.VZEROUPPER()
	x.asm.RET()
}

// avo would hand these out to AVX2 code too, where they do not exist.
var upperYMM = regexp.MustCompile(`\b[XY](1[6-9]|[23][0-9])\b`)

func printX86(file *ir.File) ([]byte, error) {
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	for _, function := range file.Functions() {
		for _, instruction := range function.Instructions() {
			for _, r := range instruction.Registers() {
				if upperYMM.MatchString(r.Asm()) {
					return nil, fmt.Errorf("%s needs more than 16 registers: it uses %s", function.Name, r.Asm())
				}
			}
		}
	}
	return printer.NewGoAsm(printer.Config{Name: "kernelgen"}).Print(file)
}
