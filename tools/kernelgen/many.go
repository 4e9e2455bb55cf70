package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// emitMany emits the kernel for any number of options.
func (k *kernel) emitMany() {
	first, end := k.GP64(), k.GP64()
	k.LEAQ(address(k.block, "block_options"), first)
	k.MOVQ(address(k.block, "block_optionBytes"), end)
	k.ADDQ(first, end)
	loops := optionLoops{k, first, end}
	k.slice(loops.upward, func() { k.eachGroup(func() { k.manyEvent(loops) }) })
}

// optionLoops emits loops over the options in use, which lie from first to end.
type optionLoops struct {
	*kernel
	first, end reg.Register
}

func (l optionLoops) upward(body func(option))   { l.loop(l.first, l.end, "", body) }
func (l optionLoops) downward(body func(option)) { l.loop(l.end, l.first, "-", body) }

func (l optionLoops) loop(from, to reg.Register, sign string, body func(option)) {
	at := l.GP64()
	l.MOVQ(from, at)
	top := l.label("option")
	move := func() { l.LEAQ(address(at, sign+"option__size"), at) }
	if sign == "-" {
		move()
	}
	body(l.option(at, ""))
	if sign == "" {
		move()
	}
	l.CMPQ(at, to)
	l.JNE(top)
}

func (k *kernel) manyEvent(options optionLoops) {
	zero := k.float(0)

	k.Comment("Renew the signals, and sum those of the later options.")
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

	k.Comment("Sum the rates.")
	earlier, total := k.copy(zero), k.copy(zero)
	options.upward(func(o option) {
		count := k.load(o.count)
		afterGain := k.add(total, k.gain(o, count, uncommitted))
		k.set(o.afterGain, afterGain)
		k.set(total, k.add(afterGain, k.mul(k.add(k.add(o.later, o.abandonment), earlier), count)))
		k.set(o.afterLoss, total)
		k.set(earlier, k.add(earlier, o.signal))
	})

	k.Comment("Wait, and choose the event.")
	left, open, target := k.wait(total)
	var changedCount value
	if k.response != linear {
		changedCount = k.copy(zero)
	}
	options.upward(func(o option) {
		change := k.take(open, target, o.afterGain, o.afterLoss)
		count := k.apply(o, change, left)
		if k.response != linear {
			k.set(changedCount, k.addExactProduct(changedCount, k.mul(change, change), count))
		}
	})
	if k.response != linear {
		k.Comment("Find the one σ that changed.")
		k.set(k.field("sigma"), k.respond(changedCount))
	}
	k.Comment("Draw for the next event.")
	k.draw()
}
