package main

import "github.com/mmcloughlin/avo/reg"

// emitBuiltIn emits the kernels for the models of four rates. Their twin is internal/sim/mixed/portable.go.
func emitBuiltIn(f *file) {
	for _, set := range f.sets {
		for _, r := range []response{linear, logistic, table} {
			if r == logistic && set != avx512 {
				continue // few lanes are looked up faster than computed
			}
			for _, quorum := range []bool{false, true} {
				k := newKernel(f, "pair", set, r, quorum)
				k.slice(pair{k})
				k = newKernel(f, "many", set, r, quorum)
				k.slice(newMany(k))
			}
		}
		if set != neon { // Two lanes of float64 would gain little on scalar code.
			emitPrecise(f, set, linear)
			emitPrecise(f, set, table)
		}
	}
}

// kernel emits one function, which takes four vectors of a block's lanes through one slice of time. That is enough
// to hide an event's latency, and the fewer lanes go together, the less they wait for the slowest.
type kernel struct {
	draws
	response response
	quorum   bool // whether it looks for one
	sigma    reg.Register
	events   reg.Register // in this step
}

func newKernel(f *file, name string, set instructionSet, r response, quorum bool) *kernel {
	if quorum {
		name += "Quorum"
	}
	v := f.function(name+string(r)+set.name, set, "b", "sigma")
	v.interleave = set.registers / 8 // leaves registers for eight values
	v.width = set.bytes
	k := &kernel{draws: draws{vectors: v, block: v.param("b"), prefix: "block_"}, response: r, quorum: quorum}
	if r == table {
		k.sigma = v.param("sigma")
	}
	return k
}

// shape is the part of a kernel that depends on the number of options. Each method emits code for the current group.
type shape interface {
	eachOption(emit func(option))
	// leader returns the number of the option that leads alone and holds its quorum, or 0.
	leader() value
	// event makes an event. It returns the count that changed, or nil if no σ needs it.
	event() (changed value)
	// takeSigma is given σ of the count that changed.
	takeSigma(sigma value)
}

// slice emits the whole function: steps, of one event in every lane, until no lane has time left.
//
// The last step has no event. So it leaves no change behind for the first step of the next slice to apply.
func (k *kernel) slice(s shape) {
	k.comment("Start the slice.")
	k.eachGroup(func() {
		k.reseed()
		if k.isa == avx512 {
			k.draw()
		}
		k.set(k.field("left"), k.field("used"))
		s.eachOption(func(o option) {
			k.set(o.mean, o.count)
			k.set(o.area, k.float(0))
		})
	})
	total := k.scalar(0)

	loop := k.newLabel("event")
	k.place(loop)
	k.events = k.scalar(0)
	k.step(s)
	k.addScalar(total, k.events)
	k.jumpIfConstant(k.events, notEqual, 0, loop)

	k.comment("End the slice.")
	k.eachGroup(func() {
		uncommitted, uncommittedMean := k.copy(k.constant("size")), k.copy(k.constant("size"))
		s.eachOption(func(o option) {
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

// step emits one event in every lane. The draws depend on no count, so they stand where the processor would otherwise
// wait for σ. Each set has the order that was fastest for it, and NEON has AVX2's.
func (k *kernel) step(s shape) {
	event := func() value {
		if k.quorum {
			k.watch(s.leader())
		}
		return s.event()
	}
	if k.isa == avx512 {
		changed := event()
		waitBits := k.drawBits()
		if changed != nil {
			s.takeSigma(k.respond(changed))
		}
		k.set(k.field("wait"), k.series(k.reduce(waitBits)))
		return
	}
	k.eachGroup(func() {
		k.draw()
		if k.response != linear {
			k.comment("Find the one σ that changed.")
			s.takeSigma(k.lookUp(k.sigma, k.field("changed")))
		}
	})
	k.eachGroup(func() {
		if changed := event(); changed != nil {
			k.set(k.field("changed"), k.toInt(changed))
		}
	})
}

func (k *kernel) gain(o option, count, uncommitted value) value {
	return k.mul(k.add(k.mul(count, o.recruitment), o.discovery), uncommitted)
}

// wait spends the time to the next event. It returns the time left, the lanes whose event comes before the slice
// ends, and where in the total rate it falls.
func (k *kernel) wait(total value) (left value, inTime mask, target value) {
	k.comment("Wait, and choose the event.")
	left = k.sub(k.field("left"), k.div(k.field("wait"), total))
	if k.quorum {
		left = k.decide(left)
	}
	target = k.mul(total, k.field("choice"))
	zero := k.float(0)
	if k.isa == neon {
		zero = k.shared(zero)
	}
	inTime = k.compare(left, greater, zero)
	left = k.larger(left, zero)
	k.set(k.field("left"), left)
	k.count(inTime, k.events)
	return left, inTime, target
}

// apply adds change to an option's count, for the time that is left. It keeps the change if σ depends on it.
func (k *kernel) apply(o option, change, left value, keepChange bool) (count value) {
	count = k.add(change, o.count)
	k.set(o.count, count)
	if keepChange {
		k.set(o.change, change)
	}
	k.set(o.area, k.addExactProduct(o.area, change, left))
	return count
}
