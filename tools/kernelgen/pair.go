package main

// pair is the shape for two options, which needs no loops over options.
type pair struct{ *kernel }

func (k pair) options() (first, second option) {
	return k.option(k.block, "block_options+option_"), k.option(k.block, "block_options+option__size+option_")
}

func (k pair) leader() value {
	first, second := k.options()
	n1, n2 := k.load(first.count), k.load(second.count)
	return k.or(k.ifHolds(first, n1, n2), k.ifHolds(second, n2, n1))
}

// rates returns the running totals of the four channels.
func (k pair) rates() [4]value {
	k.comment("Sum the rates.")
	first, second := k.options()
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

func (k pair) event() (changed value) {
	first, second := k.options()
	totals := k.rates()
	left, open, target := k.wait(totals[3])
	keepChange := k.response != linear && k.isa == avx512
	firstChange := k.take(open, target, totals[0], totals[1])
	n1 := k.apply(first, firstChange, left, keepChange)
	n2 := k.apply(second, k.take(open, target, totals[2], nil), left, keepChange)
	switch {
	case k.response == linear:
		return nil
	case keepChange:
		return k.choose(k.nonzero(first.change), n1, n2)
	}
	// Where a mask can be stored, one serves both options: with no event, the second takes the σ that it has.
	inFirst := k.nonzero(firstChange)
	k.set(k.field("inFirst"), value(inFirst))
	return k.choose(inFirst, n1, n2)
}

func (k pair) takeSigma(sigma value) {
	first, second := k.options()
	if k.isa == avx512 {
		k.refresh(first, sigma)
		k.refresh(second, sigma)
		return
	}
	inFirst := mask(k.load(k.field("inFirst")))
	k.set(first.signal, k.choose(inFirst, k.mul(sigma, first.inhibition), first.signal))
	k.set(second.signal, k.choose(inFirst, second.signal, k.mul(sigma, second.inhibition)))
}
