package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// value is a register or a memory operand for each of several vectors. Every
// operation is issued for all of them, back to back, so that one's latency hides
// behind the others' work.
type value []operand.Op

// mask holds one truth value per lane: a K register, or all-ones lanes in AVX2.
type mask value

// vectors emits arithmetic for AVX-512 (wide) or AVX2. Results are new registers.
type vectors struct {
	*build.Context
	pool *constants
	wide bool
	// interleave is the length of a value.
	interleave int
}

func (v vectors) bytes() int {
	if v.wide {
		return 64
	}
	return 32
}

func (v vectors) repeated(op operand.Op) value { return slices.Repeat(value{op}, v.interleave) }
func (v vectors) bits(x uint32) value          { return v.repeated(v.pool.bits(x)) }
func (v vectors) float(x float32) value        { return v.bits(math.Float32bits(x)) }

// shared loads an operand that all vectors have in common just once, where
// registers allow: the loads are otherwise what limits the loop.
func (v vectors) shared(a value) value {
	if v.interleave < 4 || !operand.IsMem(a[0]) || a[0] != a[1] {
		return a
	}
	out := v.register()
	v.VMOVUPS(a[0], out)
	return v.repeated(out)
}

func (v vectors) register() operand.Op {
	if v.wide {
		return v.ZMM()
	}
	return v.YMM()
}

// each calls emit for every interleaved vector, with a new register to fill.
func (v vectors) each(emit func(i int, out operand.Op)) value {
	out := make(value, v.interleave)
	for i := range out {
		out[i] = v.register()
		emit(i, out[i])
	}
	return out
}

func (v vectors) eachMask(emit func(i int, out operand.Op)) mask {
	if !v.wide {
		return mask(v.each(emit))
	}
	out := make(mask, v.interleave)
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
	a, b = v.load(v.shared(a)), v.shared(b)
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

// atLeast and atMost give the bound where a is NaN.
func (v vectors) atLeast(a, bound value) value { return v.binary(v.VMAXPS, a, bound) }
func (v vectors) atMost(a, bound value) value  { return v.binary(v.VMINPS, a, bound) }

func (v vectors) shift(instruction func(...operand.Op), a value, bits uint8) value {
	return v.binary(instruction, a, v.repeated(operand.U8(bits)))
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
	a, b = v.load(a), v.shared(b)
	return v.eachMask(func(i int, out operand.Op) { v.VCMPPS(predicate, b[i], a[i], out) })
}

// choose is a where m holds, and b elsewhere.
func (v vectors) choose(m mask, a, b value) value {
	out := v.copy(b)
	for i := range out {
		if v.wide {
			v.VMOVUPS(a[i], m[i], out[i])
		} else {
			v.VBLENDVPS(m[i], a[i], out[i], out[i])
		}
	}
	return out
}

// take finds the open lanes whose target lies below afterLoss, and closes them. It
// returns +1 there if the target also lies below afterGain, else −1; and 0 in the
// other lanes. With no afterLoss it takes every open lane.
func (v vectors) take(open mask, target, afterGain, afterLoss value) value {
	sign := v.and(v.sub(target, afterGain), v.bits(1<<31))
	minusOne := v.shared(v.float(-1))
	return v.each(func(i int, out operand.Op) {
		taken := open[i]
		switch {
		case afterLoss == nil:
		case v.wide:
			taken = v.K()
			v.VCMPPS(less, afterLoss[i], target[i], open[i], taken)
			v.KXORW(taken, open[i], open[i])
		default:
			taken = v.register()
			v.VCMPPS(less, afterLoss[i], target[i], taken)
			v.VANDPS(open[i], taken, taken)
			v.VXORPS(taken, open[i], open[i])
		}
		if v.wide {
			v.VXORPS_Z(minusOne[i], sign[i], taken, out)
		} else {
			v.VXORPS(minusOne[i], sign[i], out)
			v.VANDPS(taken, out, out)
		}
	})
}

func (v vectors) nonzero(a value) mask { return v.compare(a, notEqual, v.float(0)) }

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
