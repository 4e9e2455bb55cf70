package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86Double is x86 with lanes of 64 bits. It has only the operations that the float64 kernel needs.
type x86Double struct{ x86 }

func (x x86Double) constant64(bits uint64) operand.Op {
	return operand.Mem{Base: x.poolBase, Disp: x.pool.offset64(bits)}
}

func (x x86Double) binary(op operation, a, b, out operand.Op) {
	map[operation]func(...operand.Op){
		opAdd: x.asm.VADDPD, opSub: x.asm.VSUBPD, opMul: x.asm.VMULPD, opDiv: x.asm.VDIVPD,
		opLarger: x.asm.VMAXPD, opSmaller: x.asm.VMINPD,
		opAnd: x.asm.VANDPD, opOr: x.asm.VORPD, opXor: x.asm.VXORPD,
		opAddInt: x.asm.VPADDQ, opSubInt: x.asm.VPSUBQ, opMulHalves: x.asm.VPMULUDQ, opMulInt: x.asm.VPMULLQ,
	}[op](b, a, out)
}

func (x x86Double) shift(op operation, a operand.Op, bits uint8, out operand.Op) {
	map[operation]func(...operand.Op){
		opShiftLeft: x.asm.VPSLLQ, opShiftRight: x.asm.VPSRLQ,
	}[op](operand.U8(bits), a, out)
}

func (x x86Double) addProduct(a, b, sum operand.Op) { x.asm.VFMADD231PD(b, a, sum) }

func (x x86Double) gather(table reg.Register, a, out operand.Op) {
	source := operand.Mem{Base: table, Index: a.(reg.Register), Scale: 8}
	x.asm.VXORPS(out, out, out) // breaks the dependence on the register's last value
	all := x.maskRegister()
	if x.wide {
		x.asm.KXNORW(reg.K0, reg.K0, all)
		x.asm.VGATHERQPD(source, all, out)
	} else {
		x.asm.VPCMPEQD(a, a, all)
		x.asm.VGATHERQPD(all, source, out)
	}
}

func (x x86Double) compare(a operand.Op, p predicate, b, out operand.Op) {
	x.asm.VCMPPD(vcmpps[p], b, a, out)
}

func (x x86Double) blend(m, b, into operand.Op) {
	if x.wide {
		x.asm.VMOVUPD(b, m, into)
	} else {
		x.x86.blend(m, b, into)
	}
}

func (x x86Double) keep(m, b, out operand.Op) {
	if x.wide {
		x.asm.VMOVUPD_Z(b, m, out)
	} else {
		x.x86.keep(m, b, out)
	}
}

func (x x86Double) count(m mask, total reg.Register) {
	if x.wide {
		x.x86.count(m, total)
		return
	}
	for _, part := range m {
		bits := x.asm.GP32()
		x.asm.VMOVMSKPD(part, bits)
		x.asm.POPCNTL(bits, bits)
		x.asm.ADDL(bits, low32(total))
	}
}
