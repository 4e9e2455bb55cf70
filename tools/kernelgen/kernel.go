package main

import "github.com/mmcloughlin/avo/reg"

// emitBuiltIn emits the kernels for the models of four rates. Their twin is internal/sim/mixed/portable.go.
func emitBuiltIn(f *file) {
	for _, set := range f.sets {
		emitEdges(f, set)
		for _, r := range []response{linear, logistic, table} {
			if r == logistic && set != avx512 {
				continue // few lanes are looked up faster than computed
			}
			for _, quorum := range []bool{false, true} {
				k := newKernel(f, "pair", set, r, quorum)
				k.steps(pair{k})
				k = newKernel(f, "many", set, r, quorum)
				k.steps(newMany(k))
			}
		}
		if set != neon { // Two lanes of float64 would gain little on scalar code.
			emitPrecise(f, set, linear)
			emitPrecise(f, set, table)
		}
	}
}

// kernel emits one function, which makes events in four vectors of a block's lanes. That is enough to hide an event's
// latency, and the fewer lanes go together, the less they wait for the slowest.
type kernel struct {
	draws
	response response
	quorum   bool // whether it looks for one
	sigma    reg.Register
	burst    reg.Register
	events   reg.Register // in this step
}

func newKernel(f *file, name string, set instructionSet, r response, quorum bool) *kernel {
	if quorum {
		name += "Quorum"
	}
	v := f.function(name+string(r)+set.name, set, "b", "sigma", "burst")
	v.interleave = set.registers / 8 // leaves registers for eight values
	v.width = set.bytes
	k := &kernel{draws: draws{vectors: v, block: v.param("b"), prefix: "block_"}, response: r, quorum: quorum}
	k.burst = v.param("burst")
	if r == table {
		k.sigma = v.param("sigma")
	}
	return k
}

// shape is the part of a kernel that depends on the number of options. Each method emits code for the current group.
type shape interface {
	// leader returns the number of the option that leads alone and holds its quorum, or 0.
	leader() value
	// event makes an event. It returns the count that changed, or nil if no σ needs it.
	event() (changed value)
	// takeSigma is given σ of the count that changed.
	takeSigma(sigma value)
}

// steps emits the whole function: steps, of one event in every lane, until the budget is spent or no lane has time left.
//
// σ lags a step behind the counts. The last step of a lane's slice has no event, so it leaves no change behind.
func (k *kernel) steps(s shape) {
	total, budget := k.scalar(0), k.loadScalar(address(k.burst, "burst_budget"))
	var changed value // AVX-512 has the registers to keep it between steps
	if k.isa == avx512 && k.response != linear {
		changed = k.toFloat(k.field("changed"))
	}
	loop, done := k.newLabel("event"), k.newLabel("done")
	k.place(loop)
	k.events = k.scalar(0)
	k.step(s, changed)
	k.addScalar(total, k.events)
	k.jumpIfConstant(k.events, equal, 0, done)
	k.advance(budget, "-1")
	k.jumpIfConstant(budget, notEqual, 0, loop)

	k.place(done)
	k.storeScalar(address(k.burst, "burst_budget"), budget)
	if changed != nil {
		k.set(k.field("changed"), k.toInt(changed))
	}
	going := k.laneSet(func() mask { return k.compare(k.field("left"), greater, k.float(0)) })
	k.storeScalar(address(k.burst, "burst_going"), going)
	k.ret(total)
}

// step emits one event in every lane. The draws depend on no count, so they stand where the processor would otherwise
// wait for σ. Each set has the order that was fastest for it, and NEON has AVX2's.
func (k *kernel) step(s shape, changed value) {
	event := func() value {
		if k.quorum {
			k.watch(s.leader())
		}
		return s.event()
	}
	if k.isa == avx512 {
		waitBits := k.drawBits()
		if changed != nil {
			s.takeSigma(k.respond(changed))
		}
		k.set(k.field("wait"), k.series(k.reduce(waitBits)))
		if next := event(); next != nil {
			k.set(changed, next)
		}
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
		if next := event(); next != nil {
			k.set(k.field("changed"), k.toInt(next))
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
