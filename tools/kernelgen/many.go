package main

// many is the shape for any number of options.
type many struct {
	*kernel
	optionLoop
}

func newMany(k *kernel) many { return many{kernel: k, optionLoop: newOptionLoop(&k.draws, "option")} }

func (k many) eachOption(emit func(option)) { k.forward(emit) }

func (k many) leader() value {
	most, leader := k.copy(k.float(0)), k.copy(k.float(0))
	k.eachOption(func(o option) {
		count := k.load(o.count)
		holder := k.ifHolds(o, count, most)
		k.set(leader, k.choose(k.compare(count, greaterEqual, most), holder, leader))
		k.set(most, k.larger(most, count))
	})
	return leader
}

// rates stores the running totals of the channels, and returns the last.
func (k many) rates() value {
	zero := k.float(0)

	k.comment("Renew the signals, and sum those of the later options.")
	later, uncommitted := k.copy(zero), k.copy(k.constant("size"))
	k.backward(func(o option) {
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
	k.eachOption(func(o option) {
		count := k.load(o.count)
		afterGain := k.add(total, k.gain(o, count, uncommitted))
		k.set(o.afterGain, afterGain)
		k.set(total, k.add(afterGain, k.mul(k.add(k.add(o.later, o.abandonment), earlier), count)))
		k.set(o.afterLoss, total)
		k.set(earlier, k.add(earlier, o.signal))
	})
	return total
}

func (k many) event() (changed value) {
	left, open, target := k.wait(k.rates())
	if k.response != linear {
		changed = k.copy(k.float(0))
	}
	k.eachOption(func(o option) {
		change := k.take(open, target, o.afterGain, o.afterLoss)
		count := k.apply(o, change, left, k.response != linear)
		if k.response != linear {
			k.set(changed, k.addExactProduct(changed, k.mul(change, change), count))
		}
	})
	return changed
}

// takeSigma leaves it to rates, which passes every option anyway.
func (k many) takeSigma(sigma value) { k.set(k.field("sigma"), sigma) }
