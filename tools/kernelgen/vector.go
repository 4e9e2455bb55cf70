package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// interleave is how many vectors each operation is issued for, back to back, so
// that one's latency hides behind the other's work.
const interleave = 2

// value is a register or a memory operand for each interleaved vector.
type value [interleave]operand.Op

// mask holds one truth value per lane: a K register, or all-ones lanes in AVX2.
type mask value

func repeated(op operand.Op) (v value) {
	for i := range v {
		v[i] = op
	}
	return v
}

// vectors emits arithmetic for AVX-512 (wide) or AVX2. Results are new registers.
type vectors struct {
	*build.Context
	pool *constants
	wide bool
}

func (v vectors) bytes() int {
	if v.wide {
		return 64
	}
	return 32
}

func (v vectors) register() operand.Op {
	if v.wide {
		return v.ZMM()
	}
	return v.YMM()
}

// each calls emit for every interleaved vector, with a new register to fill.
func (v vectors) each(emit func(i int, out operand.Op)) (out value) {
	for i := range out {
		out[i] = v.register()
		emit(i, out[i])
	}
	return out
}

func (v vectors) eachMask(emit func(i int, out operand.Op)) (out mask) {
	if !v.wide {
		return mask(v.each(emit))
	}
	for i := range out {
		out[i] = v.K()
		emit(i, out[i])
	}
	return out
}

func (v vectors) copy(a value) value {
	return v.each(func(i int, out operand.Op) { v.VMOVUPS(a[i], out) })
}

// load brings a into registers unless it is there already.
func (v vectors) load(a value) value {
	if operand.IsRegister(a[0]) {
		return a
	}
	return v.copy(a)
}

func (v vectors) set(to, from value) {
	from = v.load(from)
	for i := range to {
		v.VMOVUPS(from[i], to[i])
	}
}

func (v vectors) binary(instruction func(...operand.Op), a, b value) value {
	a = v.load(a)
	return v.each(func(i int, out operand.Op) { instruction(b[i], a[i], out) })
}

func (v vectors) add(a, b value) value    { return v.binary(v.VADDPS, a, b) }
func (v vectors) sub(a, b value) value    { return v.binary(v.VSUBPS, a, b) }
func (v vectors) mul(a, b value) value    { return v.binary(v.VMULPS, a, b) }
func (v vectors) div(a, b value) value    { return v.binary(v.VDIVPS, a, b) }
func (v vectors) and(a, b value) value    { return v.binary(v.VANDPS, a, b) }
func (v vectors) or(a, b value) value     { return v.binary(v.VORPS, a, b) }
func (v vectors) xor(a, b value) value    { return v.binary(v.VXORPS, a, b) }
func (v vectors) addInt(a, b value) value { return v.binary(v.VPADDD, a, b) }
func (v vectors) subInt(a, b value) value { return v.binary(v.VPSUBD, a, b) }

// positive is max(a, 0), and 0 for NaN.
func (v vectors) positive(a value) value { return v.binary(v.VMAXPS, a, v.pool.float(0)) }

func (v vectors) shift(instruction func(...operand.Op), a value, bits uint8) value {
	return v.binary(instruction, a, repeated(operand.U8(bits)))
}

func (v vectors) rotate(a value, bits uint8) value {
	if v.wide {
		return v.shift(v.VPROLD, a, bits)
	}
	return v.or(v.shift(v.VPSLLD, a, bits), v.shift(v.VPSRLD, a, 32-bits))
}

// xorInto sets the registers of a to a ^ b ^ c, with one AVX-512 instruction.
func (v vectors) xorInto(a, b, c value) value {
	for i := range a {
		v.VPTERNLOGD(operand.U8(0x96), c[i], b[i], a[i])
	}
	return a
}

func (v vectors) toFloat(a value) value {
	return v.each(func(i int, out operand.Op) { v.VCVTDQ2PS(a[i], out) })
}

// addExactProduct is sum + a·b. Fusing changes no bit, because a is −1, 0 or 1.
func (v vectors) addExactProduct(sum, a, b value) value {
	sum = v.copy(sum)
	for i := range sum {
		v.VFMADD231PS(b[i], a[i], sum[i])
	}
	return sum
}

// Predicates of VCMPPS.
const (
	notEqual operand.U8 = 0x0c
	less     operand.U8 = 0x11
	greater  operand.U8 = 0x1e
)

func (v vectors) compare(a value, predicate operand.U8, b value) mask {
	a = v.load(a)
	return v.eachMask(func(i int, out operand.Op) { v.VCMPPS(predicate, b[i], a[i], out) })
}

// split divides the lanes of m into those where chosen holds, and the rest.
func (v vectors) split(m, chosen mask) (in, rest mask) {
	if !v.wide {
		return mask(v.and(value(m), value(chosen))), mask(v.binary(v.VANDNPS, value(chosen), value(m)))
	}
	in = v.eachMask(func(i int, out operand.Op) { v.KANDW(m[i], chosen[i], out) })
	rest = v.eachMask(func(i int, out operand.Op) { v.KANDNW(m[i], in[i], out) })
	return in, rest
}

// choose is a where m holds, and b elsewhere.
func (v vectors) choose(m mask, a, b value) value {
	b = v.load(b)
	return v.each(func(i int, out operand.Op) {
		if v.wide {
			v.VBLENDMPS(a[i], b[i], m[i], out)
		} else {
			v.VBLENDVPS(m[i], a[i], b[i], out)
		}
	})
}

// step is +1 where a < b and −1 elsewhere, but 0 outside m.
func (v vectors) step(m mask, a, b value) value {
	sign := v.and(v.sub(a, b), v.pool.bits(1<<31))
	if !v.wide {
		return v.and(v.xor(sign, v.pool.float(-1)), value(m))
	}
	return v.each(func(i int, out operand.Op) { v.VXORPS_Z(v.pool.float(-1)[i], sign[i], m[i], out) })
}

// gather is table[index], for indexes held as floats.
func (v vectors) gather(table reg.Register, index value) value {
	return v.each(func(i int, out operand.Op) {
		offsets := v.register().(reg.Register)
		v.VCVTTPS2DQ(index[i], offsets)
		source := operand.Mem{Base: table, Index: offsets, Scale: 4}
		v.VXORPS(out, out, out) // breaks the dependence on the register's last value
		if v.wide {
			all := v.K()
			v.KXNORW(reg.K0, reg.K0, all)
			v.VGATHERDPS(source, all, out)
		} else {
			all := v.register()
			v.VPCMPEQD(offsets, offsets, all)
			v.VGATHERDPS(all, source, out)
		}
	})
}

// count adds the number of lanes in m to total.
func (v vectors) count(m mask, total reg.Register) {
	for i := range m {
		bits := v.GP32()
		if v.wide {
			v.KMOVW(m[i], bits)
		} else {
			v.VMOVMSKPS(m[i], bits)
		}
		v.POPCNTL(bits, bits)
		v.ADDL(bits, total)
	}
}
