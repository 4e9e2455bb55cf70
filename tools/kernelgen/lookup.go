package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookUp is gatherInt with the indexes in memory. AVX2 loads lane by lane, which on a Zen 3 is faster than its gather
// instruction.
func (v vectors) lookUp(table reg.Register, indexes value) value {
	if v.isa != avx2 {
		return v.gatherInt(table, indexes)
	}
	return v.each(func(i int, out operand.Op) {
		halves := [2]reg.VecVirtual{v.asm.XMM(), v.asm.XMM()}
		for lane := range 8 {
			entry := operand.Mem{Base: table, Index: v.loadUint32(indexes[i].(operand.Mem).Offset(4 * lane)), Scale: 4}
			if half := halves[lane/4]; lane%4 == 0 {
				v.asm.VMOVSS(entry, half)
			} else {
				v.asm.VINSERTPS(operand.U8(lane%4<<4), entry, half, half)
			}
		}
		v.asm.VINSERTF128(operand.U8(1), halves[1], halves[0].AsY(), out)
	})
}
