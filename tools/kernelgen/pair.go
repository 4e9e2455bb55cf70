package main

// emitPair emits the kernel for two options, which needs no loops over options.
func (k *kernel) emitPair() {
	options := func() (first, second option) {
		return k.option(k.block, "block_options+"), k.option(k.block, "block_options+option__size+")
	}
	eachOption := func(emit func(option)) {
		first, second := options()
		emit(first)
		emit(second)
	}
	k.slice(eachOption, func() {
		if k.quorum {
			k.eachGroup(func() { k.watch(k.pairLeader(options())) })
		}
		if k.isa != avx2 {
			k.eachGroup(func() { k.pairEvent(options()) })
		} else {
			k.pairPasses(options)
		}
	})
}

func (k *kernel) pairEvent(first, second option) {
	if changed := k.pairChoose(first, second, k.pairRates(first, second)); changed != nil {
		k.pairRespond(first, second, changed)
	}
	k.draw()
}

func (k *kernel) pairPasses(options func() (first, second option)) {
	parked := func() [4]value {
		first, second := options()
		return [4]value{first.afterGain, first.afterLoss, second.afterGain, second.afterLoss}
	}
	k.passes(func() {
		for i, total := range k.pairRates(options()) {
			k.set(parked()[i], total)
		}
	}, func() {
		first, second := options()
		totals := parked()
		totals[3] = k.load(totals[3])
		if changed := k.pairChoose(first, second, totals); changed != nil {
			k.set(k.field("sigma"), changed)
		}
	}, func() {
		if first, second := options(); k.response != linear {
			k.pairRespond(first, second, k.field("sigma"))
		}
	})
}

// pairRates returns the running totals of the four channels.
func (k *kernel) pairRates(first, second option) [4]value {
	k.comment("Sum the rates.")
	n1, n2 := k.load(first.count), k.load(second.count)
	n0 := k.sub(k.sub(k.constant("size"), n1), n2)
	loss := func(o option, count value, rival option, rivals value) value {
		signal := rival.signal
		if k.response == linear {
			signal = k.mul(rivals, rival.inhibition)
		}
		return k.mul(k.add(signal, o.abandonment), count)
	}
	afterGain1 := k.gain(first, n1, n0)
	afterLoss1 := k.add(afterGain1, loss(first, n1, second, n2))
	afterGain2 := k.add(afterLoss1, k.gain(second, n2, n0))
	return [4]value{afterGain1, afterLoss1, afterGain2, k.add(afterGain2, loss(second, n2, first, n1))}
}

// pairChoose returns the count that changed, or nil if no σ needs it.
func (k *kernel) pairChoose(first, second option, totals [4]value) (changed value) {
	k.comment("Wait, and choose the event.")
	left, open, target := k.wait(totals[3])
	n1 := k.apply(first, k.take(open, target, totals[0], totals[1]), left)
	n2 := k.apply(second, k.take(open, target, totals[2], nil), left)
	if k.response == linear {
		return nil
	}
	return k.choose(k.nonzero(first.change), n1, n2)
}

func (k *kernel) pairRespond(first, second option, changed value) {
	sigma := k.respond(changed)
	k.refresh(first, sigma)
	k.refresh(second, sigma)
}
