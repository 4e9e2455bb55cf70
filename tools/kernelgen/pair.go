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
	n0 := k.sub(k.sub(repeated(address(k.block, "block_size")), n1), n2)
	loss := func(o option, count value, rival option, rivals value) value {
		signal := rival.signal
		if !k.table {
			signal = k.mul(rivals, rival.inhibition)
		}
		return k.mul(k.add(signal, o.abandonment), count)
	}
	afterGain1 := k.gain(first, n1, n0)
	afterLoss1 := k.add(afterGain1, loss(first, n1, second, n2))
	afterGain2 := k.add(afterLoss1, k.gain(second, n2, n0))
	total := k.add(afterGain2, loss(second, n2, first, n1))

	k.Comment("Wait, and choose the event.")
	left, inTime, target := k.wait(total)
	isFirst, isSecond := k.split(inTime, k.compare(target, less, afterLoss1))
	n1 = k.apply(first, k.step(isFirst, target, afterGain1), left)
	n2 = k.apply(second, k.step(isSecond, target, afterGain2), left)
	if k.table {
		k.Comment("Look up the one σ that changed.")
		sigma := k.gather(k.sigma, k.choose(isFirst, n1, n2))
		k.refresh(first, isFirst, sigma)
		k.refresh(second, isSecond, sigma)
	}
	k.Comment("Draw for the next event.")
	k.draw()
}
