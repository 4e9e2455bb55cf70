package main

import (
	"math"

	"github.com/mmcloughlin/avo/reg"
)

// precise emits a float64 kernel, for any number of options. Its twin is internal/sim/mixed/precise_portable.go.
type precise struct {
	draws
	optionLoop
	doubles x86Double
	sigma   reg.Register // nil for the linear response
}

const (
	// fewestLanes is how many must have had an event for another step to be cheaper than the twin.
	fewestLanes = 3
	// pauseEvents is sliceEvents in internal/sim/mixed.
	pauseEvents = 1 << 15
)

// emitPrecise emits a function that steps four vectors of lanes through a bin, until few are left or it must pause.
func emitPrecise(f *file, set instructionSet, r response) {
	v := f.function("precise"+string(r)+set.name, set, "b", "sigma")
	doubles := x86Double{x86: v.machine.(x86)}
	v.machine = doubles
	v.interleave = set.registers / 8
	v.width = set.bytes // counted in lanes of 32 bits
	k := &precise{draws: draws{vectors: v, block: v.param("b"), prefix: "preciseBlock_"}, doubles: doubles}
	k.optionLoop = newOptionLoop(&k.draws, "preciseOption")
	if r == table {
		k.sigma = v.param("sigma")
	}

	total, loop, done := k.scalar(0), k.newLabel("event"), k.newLabel("done")
	k.place(loop)
	events := k.scalar(0)
	k.draw()
	k.eachGroup(func() { k.event(k.wait(k.rates(), events)) })
	k.addScalar(total, events)
	k.jumpIfConstant(total, greaterEqual, pauseEvents, done)
	k.jumpIfConstant(events, greaterEqual, fewestLanes, loop)
	k.place(done)
	k.ret(total)
}

func (k *precise) bits64(x uint64) value  { return k.repeated(k.doubles.constant64(x)) }
func (k *precise) double(x float64) value { return k.bits64(math.Float64bits(x)) }

// rates stores the running totals of the channels, and returns the last. It sets going to the time left, or to 0 in
// the lanes that might decide, which are the twin's.
func (k *precise) rates() value {
	zero := k.double(0)
	k.comment("Sum the signals of the later options.")
	later, uncommitted, excess := k.copy(zero), k.copy(k.constant("size")), k.copy(zero)
	k.backward(func(o option) {
		count := k.load(o.count)
		k.set(o.later, later)
		k.set(later, k.add(later, o.signal))
		k.set(uncommitted, k.sub(uncommitted, count))
		k.set(excess, k.larger(excess, k.sub(count, o.belowQuorum)))
	})
	farFromQuorum := k.compare(k.smaller(excess, k.field("opens")), lessEqual, zero)
	k.set(k.field("going"), k.keep(farFromQuorum, k.field("left")))

	k.comment("Sum the rates.")
	earlier, total := k.copy(zero), k.copy(zero)
	k.forward(func(o option) {
		count := k.load(o.count)
		joining := k.add(k.div(k.mul(count, o.recruitment), k.constant("size")), o.discovery)
		afterGain := k.add(total, k.mul(joining, uncommitted))
		k.set(o.afterGain, afterGain)
		k.set(total, k.add(afterGain, k.mul(k.add(k.add(o.later, o.abandonment), earlier), count)))
		k.set(o.afterLoss, total)
		k.set(earlier, k.add(earlier, o.signal))
	})
	return total
}

// wait spends the time to the next event, and counts those that come in time. It returns the time left, and where in
// the total rate the event falls: at infinity if there is none.
func (k *precise) wait(total value, events reg.Register) (left, target value) {
	k.comment("Wait, and choose the event.")
	zero := k.double(0)
	left = k.larger(k.add(k.div(k.field("wait"), k.mul(total, k.constant("binWidth"))), k.field("going")), zero)
	going := k.compare(k.field("going"), greater, zero)
	k.set(k.field("left"), k.choose(going, left, k.field("left")))
	k.adopt(going, k.generator("afterWait"))

	inTime := k.compare(left, greater, zero)
	k.count(inTime, events)
	k.adopt(inTime, k.generator("afterChoice"))
	return left, k.choose(inTime, k.mul(total, k.field("choice")), k.double(math.Inf(1)))
}

// adopt gives the generator a new state where m holds.
func (k *precise) adopt(m mask, state pcg) {
	g := k.generator("random")
	k.set(g.high, k.choose(m, state.high, g.high))
	k.set(g.low, k.choose(m, state.low, g.low))
}

func (k *precise) event(left, target value) {
	changed := k.copy(k.double(0))
	k.forward(func(o option) {
		gain := k.keep(k.compare(target, less, o.afterGain), k.double(2))
		taken := k.compare(target, less, o.afterLoss)
		change := k.keep(taken, k.sub(gain, k.double(1)))
		count := k.add(change, o.count)
		k.set(o.count, count)
		k.set(o.change, change)
		k.set(changed, k.or(changed, k.keep(taken, count)))
		k.set(o.area, k.addExactProduct(o.area, change, left))
		k.set(target, k.choose(taken, k.double(math.Inf(1)), target))
	})

	k.comment("Find the one σ that changed.")
	sigma := k.respond(changed)
	k.forward(func(o option) {
		moved := k.compare(o.change, notEqual, k.double(0))
		k.set(o.signal, k.choose(moved, k.mul(sigma, o.inhibition), o.signal))
	})
}

func (k *precise) respond(count value) value {
	if k.sigma == nil {
		return k.div(count, k.constant("size"))
	}
	// Adding 2⁵² leaves a whole number in the low bits.
	return k.gatherInt(k.sigma, k.xor(k.add(count, k.double(0x1p52)), k.double(0x1p52)))
}
