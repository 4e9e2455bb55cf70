package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// draws emits the random numbers of a kernel. They live in the Go struct at block, in the generators realization and
// slice and the rows wait and choice.
type draws struct {
	vectors
	block  reg.Register
	prefix string // of the struct's fields in go_asm.h
	group  int    // which lanes the code being emitted works on
}

// row is the current group's part of a row.
func (k *draws) row(base reg.Register, offset string) value {
	return k.span(address(base, offset), k.group)
}

func (k *draws) field(name string) value { return k.row(k.block, k.prefix+name) }

func (k *draws) constant(name string) value { return k.repeated(address(k.block, k.prefix+name)) }

// eachGroup emits the same code for as many groups as fill the lanes.
func (k *draws) eachGroup(emit func()) {
	for k.group = range k.groups() {
		emit()
	}
}

// laneSet has a bit for each of the function's lanes in which a mask holds, counted from its first lane.
func (k *draws) laneSet(emit func() mask) reg.Register {
	set, first := k.scalar(0), 0
	k.eachGroup(func() {
		for _, part := range emit() {
			k.machine.addLanes(part, first, set)
			first += k.bytes() / 4
		}
	})
	return set
}

// xoshiro is the state of a xoshiro128 generator in every lane.
type xoshiro [4]value

func (k *draws) generator(name string) (g xoshiro) {
	for i, word := range []string{"s0", "s1", "s2", "s3"} {
		g[i] = k.field(name + "+generators_" + word)
	}
	return g
}

func (k *draws) loadGenerator(from xoshiro) (g xoshiro) {
	for i := range g {
		g[i] = k.copy(from[i])
	}
	return g
}

func (k *draws) storeGenerator(to, from xoshiro) {
	for i := range to {
		k.set(to[i], from[i])
	}
}

// next advances the generator, and may overwrite the registers of g.
func (k *draws) next(g xoshiro) xoshiro {
	shifted := k.shiftLeft(g[1], 9)
	s3 := k.xor(g[3], g[1])
	if k.isa == avx512 {
		s2 := k.xorInto(shifted, g[2], g[0])
		s1 := k.xorInto(g[1], g[2], g[0])
		return xoshiro{k.xor(g[0], s3), s1, s2, k.rotate(s3, 11)}
	}
	s2 := k.xor(g[2], g[0])
	return xoshiro{k.xor(g[0], s3), k.xor(g[1], s2), k.xor(s2, shifted), k.rotate(s3, 11)}
}

// xorInto sets the registers of a to a ^ b ^ c, with one AVX-512 instruction.
func (k *draws) xorInto(a, b, c value) value {
	for i := range a {
		k.asm.VPTERNLOGD(operand.U8(0x96), c[i], b[i], a[i])
	}
	return a
}

// reseed starts the slice's generator from four xoshiro128++ outputs of the realization's.
func (k *draws) reseed() {
	g := k.loadGenerator(k.generator("realization"))
	for _, word := range k.generator("slice") {
		k.set(word, k.addInt(k.rotate(k.addInt(g[0], g[3]), 7), g[0]))
		g = k.next(g)
	}
	k.storeGenerator(k.generator("realization"), g)
}

// draw prepares the next event's two random numbers. It depends on no count, so
// the processor runs it while the current event waits for a division or a gather.
func (k *draws) draw() {
	k.set(k.field("wait"), k.series(k.reduce(k.drawBits())))
}

// drawBits stores the choice, and returns the random bits of the wait.
func (k *draws) drawBits() value {
	k.comment("Draw for the next event.")
	g := k.loadGenerator(k.generator("slice"))
	waitBits := k.addInt(g[0], g[3])
	g = k.next(g)
	oneToTwo := k.or(k.shiftRight(k.addInt(g[0], g[3]), 9), k.float(1))
	k.set(k.field("choice"), k.sub(oneToTwo, k.float(1-0x1p-24)))
	k.storeGenerator(k.generator("slice"), k.next(g))
	return waitBits
}

// reduce and series are the two halves of the portable kernel's exponential.
func (k *draws) reduce(bits value) (s, exponent value) {
	sqrtHalf := math.Float32bits(math.Sqrt2 / 2)
	x := k.toFloat(k.or(k.shiftRight(bits, 1), k.bits(1)))
	x = k.subInt(x, k.bits(sqrtHalf+31<<23))
	exponent = k.toFloat(k.shiftRightSigned(x, 23))
	m := k.addInt(k.and(x, k.bits(1<<23-1)), k.bits(sqrtHalf))
	return k.div(k.sub(m, k.float(1)), k.add(m, k.float(1))), exponent
}

func (k *draws) series(s, exponent value) value {
	square := k.mul(s, s)
	sum := k.add(k.mul(square, k.float(-0.5957596)), k.float(-0.96158895))
	sum = k.add(k.mul(sum, square), k.float(-2.8853904))
	return k.sub(k.mul(sum, s), exponent)
}
