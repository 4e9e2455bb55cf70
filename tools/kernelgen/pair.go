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
	k.slice(eachOption, func() { k.eachGroup(func() { k.pairEvent(options()) }) })
}

func (k *kernel) pairEvent(first, second option) {
	k.Comment("Sum the rates.")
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
	total := k.add(afterGain2, loss(second, n2, first, n1))

	k.Comment("Wait, and choose the event.")
	left, open, target := k.wait(total)
	n1 = k.apply(first, k.take(open, target, afterGain1, afterLoss1), left)
	n2 = k.apply(second, k.take(open, target, afterGain2, nil), left)
	if k.response != linear {
		k.Comment("Find the one σ that changed.")
		sigma := k.respond(k.choose(k.nonzero(first.change), n1, n2))
		k.refresh(first, sigma)
		k.refresh(second, sigma)
	}
	k.Comment("Draw for the next event.")
	k.draw()
}
