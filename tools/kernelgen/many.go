package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// emitMany emits the kernel for any number of options.
func (k *kernel) emitMany() {
	first := k.pointer(address(k.block, "block_options"))
	end := k.loadScalar(address(k.block, "block_optionBytes"))
	k.addScalar(end, first)
	loops := optionLoops{k, first, end}
	k.slice(loops.upward, func() {
		if k.quorum {
			k.eachGroup(func() { k.watch(k.manyLeader(loops)) })
		}
		if k.isa != avx2 {
			k.eachGroup(func() { k.manyEvent(loops) })
		} else {
			k.manyPasses(loops)
		}
	})
}

// optionLoops emits loops over the options in use, which lie from first to end.
type optionLoops struct {
	*kernel
	first, end reg.Register
}

func (l optionLoops) upward(body func(option))   { l.loop(l.first, l.end, "", body) }
func (l optionLoops) downward(body func(option)) { l.loop(l.end, l.first, "-", body) }

func (l optionLoops) loop(from, to reg.Register, sign string, body func(option)) {
	at, top := l.copyScalar(from), l.newLabel("option")
	l.place(top)
	move := func() { l.advance(at, sign+"option__size") }
	if sign == "-" {
		move()
	}
	body(l.option(at, ""))
	if sign == "" {
		move()
	}
	l.jumpIf(at, notEqual, to, top)
}

func (k *kernel) manyEvent(options optionLoops) {
	if changed := k.manyChoose(options, k.manyRates(options)); changed != nil {
		k.set(k.field("sigma"), k.respond(changed))
	}
	k.draw()
}

func (k *kernel) manyPasses(options optionLoops) {
	k.passes(func() {
		k.set(k.field("sigma"), k.manyRates(options))
	}, func() {
		if changed := k.manyChoose(options, k.load(k.field("sigma"))); changed != nil {
			k.set(k.field("sigma"), changed)
		}
	}, func() {
		if k.response != linear {
			k.set(k.field("sigma"), k.respond(k.field("sigma")))
		}
	})
}

// manyRates stores the running totals of the channels, and returns the last.
func (k *kernel) manyRates(options optionLoops) value {
	zero := k.float(0)

	k.comment("Renew the signals, and sum those of the later options.")
	later, uncommitted := k.copy(zero), k.copy(k.constant("size"))
	options.downward(func(o option) {
		count := k.load(o.count)
		var signal value
		if k.response != linear {
			signal = k.refresh(o, k.field("sigma"))
		} else {
			signal = k.mul(count, o.inhibition)
			k.set(o.signal, signal)
		}
		k.set(o.later, later)
		k.set(later, k.add(later, signal))
		k.set(uncommitted, k.sub(uncommitted, count))
	})

	k.comment("Sum the rates.")
	earlier, total := k.copy(zero), k.copy(zero)
	options.upward(func(o option) {
		count := k.load(o.count)
		afterGain := k.add(total, k.gain(o, count, uncommitted))
		k.set(o.afterGain, afterGain)
		k.set(total, k.add(afterGain, k.mul(k.add(k.add(o.later, o.abandonment), earlier), count)))
		k.set(o.afterLoss, total)
		k.set(earlier, k.add(earlier, o.signal))
	})
	return total
}

// manyChoose returns the count that changed, or nil if no σ needs it.
func (k *kernel) manyChoose(options optionLoops, total value) (changedCount value) {
	k.comment("Wait, and choose the event.")
	left, open, target := k.wait(total)
	if k.response != linear {
		changedCount = k.copy(k.float(0))
	}
	options.upward(func(o option) {
		change := k.take(open, target, o.afterGain, o.afterLoss)
		count := k.apply(o, change, left)
		if k.response != linear {
			k.set(changedCount, k.addExactProduct(changedCount, k.mul(change, change), count))
		}
	})
	return changedCount
}
