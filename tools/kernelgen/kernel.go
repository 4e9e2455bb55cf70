package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// emitBuiltIn emits the kernels for the models of four rates.
func emitBuiltIn(f *file) {
	for _, set := range f.sets {
		for _, r := range []response{linear, logistic, table} {
			if r == logistic && set != avx512 {
				continue // few lanes are looked up faster than computed
			}
			for _, quorum := range []bool{false, true} {
				newKernel(f, "pair", set, r, quorum).emitPair()
				newKernel(f, "many", set, r, quorum).emitMany()
			}
		}
	}
}

// kernel emits one function, which takes every lane of a block through one slice of time.
type kernel struct {
	draws
	response response
	quorum   bool // whether it looks for one
	sigma    reg.Register
	events   reg.Register // in this step
}

func newKernel(f *file, shape string, set instructionSet, r response, quorum bool) *kernel {
	if quorum {
		shape += "Quorum"
	}
	v := f.function(shape+string(r)+set.name, set, "b", "sigma")
	v.interleave = set.registers / 8 // leaves registers for eight values
	k := &kernel{draws: draws{vectors: v, block: v.param("b"), prefix: "block_"}, response: r, quorum: quorum}
	if r == table {
		k.sigma = v.param("sigma")
	}
	return k
}

// option holds the operands of one option's fields.
type option struct {
	count, mean, area, signal, later, afterGain, afterLoss, change value
	discovery, abandonment, recruitment, inhibition                value
	number, belowQuorum                                            value
}

func (k *kernel) option(base reg.Register, prefix string) option {
	row := func(name string) value { return k.row(base, prefix+"option_"+name) }
	constant := func(name string) value { return k.repeated(address(base, prefix+"option_"+name)) }
	return option{
		count:       row("count"),
		mean:        row("mean"),
		area:        row("area"),
		signal:      row("signal"),
		later:       row("later"),
		afterGain:   row("afterGain"),
		afterLoss:   row("afterLoss"),
		change:      row("change"),
		discovery:   constant("discovery"),
		abandonment: constant("abandonment"),
		recruitment: constant("recruitment"),
		inhibition:  constant("inhibition"),
		number:      constant("number"),
		belowQuorum: constant("belowQuorum"),
	}
}

// passes emits an event as one pass over all lanes for each stage. AVX2 has too few
// registers to hide a whole event's latency, and short stages let the processor
// overlap the groups by itself. The stages hand their values on through memory.
func (k *kernel) passes(stages ...func()) {
	for _, stage := range stages {
		k.eachGroup(stage)
	}
	k.drawInPasses()
}

// slice wraps step, one event in every lane, in a loop that ends when no lane has time left.
func (k *kernel) slice(eachOption func(func(option)), step func()) {
	k.comment("Start the slice.")
	k.eachGroup(func() {
		k.reseed()
		k.draw()
		k.set(k.field("left"), k.field("used"))
		eachOption(func(o option) {
			k.set(o.mean, o.count)
			k.set(o.area, k.float(0))
		})
	})
	total := k.scalar(0)

	loop := k.newLabel("event")
	k.place(loop)
	k.events = k.scalar(0)
	step()
	k.addScalar(total, k.events)
	k.jumpIfConstant(k.events, notEqual, 0, loop)

	k.comment("End the slice.")
	k.eachGroup(func() {
		uncommitted, uncommittedMean := k.copy(k.constant("size")), k.copy(k.constant("size"))
		eachOption(func(o option) {
			mean := k.add(o.mean, o.area)
			k.set(o.mean, mean)
			k.set(uncommitted, k.sub(uncommitted, o.count))
			k.set(uncommittedMean, k.sub(uncommittedMean, mean))
		})
		k.set(k.field("uncommitted"), uncommitted)
		k.set(k.field("uncommittedMean"), uncommittedMean)
	})
	k.ret(total)
}

func (k *kernel) gain(o option, count, uncommitted value) value {
	return k.mul(k.add(k.mul(count, o.recruitment), o.discovery), uncommitted)
}

// wait spends the time to the next event. It returns the time left, the lanes
// whose event comes before the slice ends, and where in the total rate it falls.
func (k *kernel) wait(total value) (left value, inTime mask, target value) {
	left = k.sub(k.field("left"), k.div(k.field("wait"), total))
	if k.quorum {
		left = k.decide(left)
	}
	target = k.mul(total, k.field("choice"))
	inTime = k.compare(left, greater, k.float(0))
	left = k.larger(left, k.float(0))
	k.set(k.field("left"), left)
	k.count(inTime, k.events)
	return left, inTime, target
}

// apply adds change to an option's count, for the time that is left.
func (k *kernel) apply(o option, change, left value) (count value) {
	count = k.add(change, o.count)
	k.set(o.count, count)
	if k.response != linear {
		k.set(o.change, change)
	}
	k.set(o.area, k.addExactProduct(o.area, change, left))
	return count
}
