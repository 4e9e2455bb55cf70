package main

import "github.com/mmcloughlin/avo/operand"

// take finds the open lanes whose target lies below afterLoss, and closes them. It returns +1 there if the target
// also lies below afterGain, else −1; and 0 in the other lanes. With no afterLoss it takes every open lane.
func (k *kernel) take(open mask, target, afterGain, afterLoss value) value {
	sign := k.and(k.sub(target, afterGain), k.bits(1<<31))
	minusOne := k.shared(k.float(-1))
	return k.each(func(i int, out operand.Op) {
		taken := open[i]
		if afterLoss != nil {
			taken = k.close(open[i], target[i], afterLoss[i])
		}
		if k.isa == avx512 {
			k.asm.VXORPS_Z(minusOne[i], sign[i], taken, out)
		} else {
			k.machine.binary(opXor, sign[i], minusOne[i], out)
			k.machine.keep(taken, out, out)
		}
	})
}

// close moves the lanes of one vector whose target lies below bound from open to taken.
func (k *kernel) close(open, target, bound operand.Op) (taken operand.Op) {
	taken = k.machine.maskRegister()
	if k.isa == avx512 {
		k.asm.VCMPPS(vcmpps[less], bound, target, open, taken)
		k.asm.KXORW(taken, open, open)
	} else {
		k.machine.compare(target, less, bound, taken)
		k.machine.combine(opAnd, taken, open, taken)
		k.machine.combine(opAndNot, open, taken, open)
	}
	return taken
}
