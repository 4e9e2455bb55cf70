package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// mask holds one truth value for each lane of a value: in AVX-512's seven K registers, or as all-ones lanes.
type mask value

func (v vectors) eachMask(emit func(i int, out operand.Op)) mask {
	out := make(mask, v.interleave)
	for i := range out {
		out[i] = v.machine.maskRegister()
		emit(i, out[i])
	}
	return out
}

func (v vectors) compare(a value, p predicate, b value) mask {
	a, b = v.load(a), v.shared(b)
	return v.eachMask(func(i int, out operand.Op) { v.machine.compare(a[i], p, b[i], out) })
}

func (v vectors) nonzero(a value) mask { return v.compare(a, notEqual, v.float(0)) }

func (v vectors) combine(op operation, m, n mask) mask {
	return v.eachMask(func(i int, out operand.Op) { v.machine.combine(op, m[i], n[i], out) })
}

func (v vectors) both(m, n mask) mask { return v.combine(opAnd, m, n) }

// choose is a where m holds, and b elsewhere.
func (v vectors) choose(m mask, a, b value) value {
	if v.isa == avx2 {
		b = v.load(b)
		return v.each(func(i int, out operand.Op) { v.asm.VBLENDVPS(m[i], a[i], b[i], out) })
	}
	out := v.copy(b)
	for i := range out {
		v.machine.blend(m[i], a[i], out[i])
	}
	return out
}

// keep is a where m holds, and 0 elsewhere.
func (v vectors) keep(m mask, a value) value {
	a = v.shared(a)
	return v.each(func(i int, out operand.Op) { v.machine.keep(m[i], a[i], out) })
}

// countWhere adds 1 to the integers of sum where m holds.
func (v vectors) countWhere(sum value, m mask) value {
	sum = v.load(sum)
	return v.each(func(i int, out operand.Op) { v.machine.countWhere(sum[i], m[i], out) })
}

// count adds the number of lanes in m to total, which must stay below 2³².
func (v vectors) count(m mask, total reg.Register) { v.machine.count(m, total) }
