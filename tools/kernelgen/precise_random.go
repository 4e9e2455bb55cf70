package main

import "math"

// pcg is the 128-bit state of a PCG generator in every lane.
type pcg struct{ high, low value }

func (k *precise) generator(name string) pcg {
	return pcg{high: k.field(name + "+pcgs_high"), low: k.field(name + "+pcgs_low")}
}

// draw prepares both random numbers of the next event, and keeps the generator's state after each. Which state goes
// on depends on whether the event comes in time.
func (k *precise) draw() {
	k.comment("Draw for the next event.")
	k.eachGroup(func() { k.next(k.generator("random"), k.generator("afterWait")) })
	k.eachGroup(func() { k.next(k.generator("afterWait"), k.generator("afterChoice")) })
	k.eachGroup(func() { k.set(k.field("choice"), k.uniform(k.generator("afterChoice"))) })
	k.eachGroup(func() { k.set(k.field("wait"), k.uniform(k.generator("afterWait"))) })
	k.eachGroup(func() { k.set(k.field("wait"), k.log(k.field("wait"))) })
}

const lowHalf = 1<<32 - 1

// next stores from·multiplier + increment. The product of the low words is long multiplication in digits of 32 bits.
func (k *precise) next(from, to pcg) {
	const (
		multiplierHigh, multiplierLow = 2549297995355413924, 4865540595714422341
		incrementHigh, incrementLow   = 6364136223846793005, 1442695040888963407
	)
	high := k.addInt(k.mulInt(from.high, multiplierLow), k.bits64(incrementHigh))
	k.set(to.high, k.addInt(high, k.mulInt(from.low, multiplierHigh)))

	upper := k.shiftRight(from.low, 32)
	first := k.addInt(k.mulHalves(from.low, multiplierLow), k.bits64(incrementLow&lowHalf))
	partial := k.addInt(k.mulHalves(upper, multiplierLow), k.bits64(incrementLow>>32))
	partial = k.addInt(partial, k.shiftRight(first, 32))
	second := k.addInt(k.mulHalves(from.low, multiplierLow>>32), k.and(partial, k.bits64(lowHalf)))
	k.set(to.low, k.or(k.and(first, k.bits64(lowHalf)), k.shiftLeft(second, 32)))

	carried := k.addInt(k.shiftRight(partial, 32), k.shiftRight(second, 32))
	k.set(to.high, k.addInt(k.addInt(k.mulHalves(upper, multiplierLow>>32), carried), to.high))
}

func (k *precise) uniform(g pcg) value {
	const mixer = 0xda942042e4dd58b5
	high := k.load(g.high)
	high = k.mulInt(k.xor(high, k.shiftRight(high, 32)), mixer)
	high = k.mulInts(k.xor(high, k.shiftRight(high, 48)), k.or(g.low, k.bits64(1)))
	return k.sub(k.or(k.shiftRight(high, 12), k.double(1)), k.double(1-0x1p-53))
}

// log is the twin's logOfUniform.
func (k *precise) log(u value) value {
	const bias = 1023
	sqrtHalf := math.Float64bits(math.Sqrt2 / 2)
	x := k.addInt(u, k.bits64(bias<<52-sqrtHalf))
	exponent := k.sub(k.or(k.shiftRight(x, 52), k.double(0x1p52)), k.double(0x1p52+bias))
	m := k.addInt(k.and(x, k.bits64(1<<52-1)), k.bits64(sqrtHalf))
	s := k.div(k.sub(m, k.double(1)), k.add(m, k.double(1)))
	square, sum := k.mul(s, s), k.double(2.0/21)
	for odd := 19.0; odd > 0; odd -= 2 {
		sum = k.add(k.mul(square, sum), k.double(2/odd))
	}
	return k.add(k.mul(exponent, k.double(math.Ln2)), k.mul(s, sum))
}

func (k *precise) mulHalves(a value, factor uint64) value {
	return k.binary(opMulHalves, a, k.bits64(factor&lowHalf))
}

// mulInt and mulInts keep the low 64 bits of a product.
func (k *precise) mulInt(a value, factor uint64) value {
	if k.isa == avx512 {
		return k.binary(opMulInt, a, k.bits64(factor))
	}
	a = k.load(a)
	cross := k.addInt(k.mulHalves(k.shiftRight(a, 32), factor), k.mulHalves(a, factor>>32))
	return k.addInt(k.shiftLeft(cross, 32), k.mulHalves(a, factor))
}

func (k *precise) mulInts(a, b value) value {
	if k.isa == avx512 {
		return k.binary(opMulInt, a, b)
	}
	cross := k.addInt(k.binary(opMulHalves, k.shiftRight(a, 32), b), k.binary(opMulHalves, a, k.shiftRight(b, 32)))
	return k.addInt(k.shiftLeft(cross, 32), k.binary(opMulHalves, a, b))
}
