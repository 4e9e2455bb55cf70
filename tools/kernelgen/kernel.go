package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// kernel emits one function, which takes every lane of a block through one slice of time.
type kernel struct {
	vectors
	response     response
	block, sigma reg.Register
	events       reg.Register // in this step
	group        int          // which lanes the code being emitted works on
	labels       int
}

func newKernel(asm *build.Context, pool *constants, shape string, wide bool, r response) *kernel {
	isa := "AVX2"
	if wide {
		isa = "AVX512"
	}
	asm.Function(shape + string(r) + isa)
	asm.Attributes(attr.NOSPLIT)
	asm.SignatureExpr("func(b *struct{}, sigma *float32) uint32")
	k := &kernel{vectors: vectors{Context: asm, pool: pool, wide: wide}, response: r, events: asm.GP32()}
	k.interleave = k.bytes() / 16 // leaves registers for eight values
	k.block = asm.Load(asm.Param("b"), asm.GP64())
	if r == table {
		k.sigma = asm.Load(asm.Param("sigma"), asm.GP64())
	}
	return k
}

// address names an offset that go_asm.h defines.
func address(base reg.Register, offset string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: offset}, Base: base}
}

// row is the current group's part of an array with one entry per lane.
func (k *kernel) row(base reg.Register, offset string) value {
	v := make(value, k.interleave)
	for i := range v {
		v[i] = address(base, offset).Offset((k.group*len(v) + i) * k.bytes())
	}
	return v
}

func (k *kernel) field(name string) value { return k.row(k.block, "block_"+name) }

func (k *kernel) constant(name string) value { return k.repeated(address(k.block, "block_"+name)) }

// option holds the operands of one option's fields.
type option struct {
	count, mean, area, signal, later, afterGain, afterLoss, change value
	discovery, abandonment, recruitment, inhibition                value
}

func (k *kernel) option(base reg.Register, prefix string) option {
	row := func(name string) value { return k.row(base, prefix+"option_"+name) }
	rate := func(name string) value { return k.repeated(address(base, prefix+"option_"+name)) }
	return option{
		row("count"), row("mean"), row("area"), row("signal"), row("later"), row("afterGain"), row("afterLoss"), row("change"),
		rate("discovery"), rate("abandonment"), rate("recruitment"), rate("inhibition"),
	}
}

// eachGroup emits the same code for as many groups of vectors as fill the lanes.
func (k *kernel) eachGroup(emit func()) {
	for k.group = range 4 * lanes / (k.interleave * k.bytes()) {
		emit()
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

func (k *kernel) label(name string) operand.LabelRef {
	k.labels++
	name = fmt.Sprintf("%s%d", name, k.labels)
	k.Label(name)
	return operand.LabelRef(name)
}

// slice wraps step, one event in every lane, in a loop that ends when no lane has time left.
func (k *kernel) slice(eachOption func(func(option)), step func()) {
	k.Comment("Start the slice.")
	k.eachGroup(func() {
		k.reseed()
		k.draw()
		k.set(k.field("left"), k.field("used"))
		eachOption(func(o option) {
			k.set(o.mean, o.count)
			k.set(o.area, k.float(0))
		})
	})
	total := k.GP32()
	k.XORL(total, total)

	loop := k.label("event")
	k.XORL(k.events, k.events)
	step()
	k.ADDL(k.events, total)
	k.TESTL(k.events, k.events)
	k.JNE(loop)

	k.Comment("End the slice.")
	k.eachGroup(func() {
		uncommitted := k.copy(k.constant("size"))
		eachOption(func(o option) {
			mean := k.add(o.mean, o.area)
			k.set(o.mean, mean)
			k.set(uncommitted, k.sub(uncommitted, mean))
		})
		k.set(k.field("uncommittedMean"), uncommitted)
	})
	k.Store(total, k.ReturnIndex(0))
	k.VZEROUPPER()
	k.RET()
}

func (k *kernel) gain(o option, count, uncommitted value) value {
	return k.mul(k.add(k.mul(count, o.recruitment), o.discovery), uncommitted)
}

// wait spends the time to the next event. It returns the time left, the lanes
// whose event comes before the slice ends, and where in the total rate it falls.
func (k *kernel) wait(total value) (left value, inTime mask, target value) {
	left = k.sub(k.field("left"), k.div(k.field("wait"), total))
	target = k.mul(total, k.field("choice"))
	inTime = k.compare(left, greater, k.float(0))
	left = k.atLeast(left, k.float(0))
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
