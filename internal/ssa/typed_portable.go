package ssa

import (
	"math"
	"unsafe"
)

// interpretInGo is the twin of the typed kernel: it defines what the assembly must do, bit for bit, in the lanes that
// are running. The float32() around each product forbids fusing it.
func interpretInGo(r *registers, c *control) pause {
	width := int(min(c.width, Lanes))
	next := int((uintptr(unsafe.Pointer(c.next)) - uintptr(unsafe.Pointer(&c.code[0]))) / unsafe.Sizeof(*c.next))
	for alarm := false; ; {
		in := &c.code[next]
		next++
		switch in.op {
		case opBegin:
			r.reseed(width)
			r.draw(width)
		case opWait:
			c.inTime = r.waitForEvent(in.a, width)
			c.events += c.inTime
		case opChoose:
			first := next
			for c.code[next].op == opBoundary {
				next++
			}
			r.choose(in, c.code[first:next], width)
		case opWatch:
			alarm = alarm || in.watch(width)
		case opCheck:
			if alarm || r.check(in.a, width) {
				c.next = &c.code[next]
				return alarmed
			}
		case opApply, opApplyTimed:
			r.apply(in, width)
		case opRepeat:
			if c.inTime == 0 {
				return finished
			}
			r.draw(width)
			next = 1
			if c.budget--; c.budget == 0 {
				c.next = &c.code[next]
				return spent
			}
		default:
			in.compute(width)
		}
	}
}

func (in *instruction) compute(width int) {
	to, a, b, c, d := in.to[:width], in.a[:width], in.b[:width], in.c[:width], in.d[:width]
	switch in.op {
	case opMulAdd:
		x, y := in.x, in.y
		for lane := range to {
			to[lane] = float32((float32(y*b[lane])+x)*a[lane]) + c[lane]
		}
	case opLookup:
		for lane := range to {
			to[lane] = in.table[int32(a[lane])]
		}
	case opPick:
		for lane := range to {
			if a[lane] < b[lane] {
				to[lane] = c[lane]
			} else {
				to[lane] = d[lane]
			}
		}
	case opReciprocal:
		for lane := range to {
			to[lane] = 1 / a[lane]
		}
	default:
		for lane := range to {
			to[lane] = float32(math.Sqrt(float64(a[lane])))
		}
	}
}

func (r *registers) reseed(width int) {
	for lane := range width {
		parent, child := r.realization.get(lane).fork()
		r.realization.set(lane, parent)
		r.slice.set(lane, child)
	}
}

func (r *registers) draw(width int) {
	for lane := range width {
		random := r.slice.get(lane)
		r.wait[lane] = exponential(random.plus())
		random = random.next()
		r.choice[lane] = uniform(random.plus())
		r.slice.set(lane, random.next())
	}
}

// waitForEvent moves the clocks on. A wait that passes the limit is dropped, which is exact because waits are
// memoryless. With no rate at all it is infinite or NaN.
func (r *registers) waitForEvent(ceiling *Row, width int) (inTime uint64) {
	for lane := range width {
		r.before[lane] = r.elapsed[lane]
		if next := r.wait[lane]/ceiling[lane] + r.elapsed[lane]; next < r.limit[lane] {
			r.elapsed[lane], r.target[lane] = next, ceiling[lane]*r.choice[lane]
			inTime++
		} else {
			r.elapsed[lane], r.target[lane] = r.limit[lane], infinity
		}
	}
	return inTime
}

// choose finds one word of each lane's event, and narrows the gap. As unsigned integers, the floats that are not
// negative keep their order, and come before all that are.
func (r *registers) choose(in *instruction, boundaries []instruction, width int) {
	var words, gaps [Lanes]uint32
	for lane := range width {
		words[lane], gaps[lane] = in.i, math.Float32bits(in.a[lane])
	}
	for k := range boundaries {
		from, word := boundaries[k].a[:width], boundaries[k].i
		for lane := range from {
			past := math.Float32bits(r.target[lane] - from[lane])
			short := uint32(int32(past) >> 31)
			words[lane] = words[lane]&short | word&^short
			gaps[lane] = min(gaps[lane], past)
		}
	}
	for lane := range width {
		if !(r.target[lane] < infinity) {
			words[lane] = 0
		}
		in.to[lane], r.gap[lane] = math.Float32frombits(words[lane]), math.Float32frombits(gaps[lane])
	}
}

func (in *instruction) watch(width int) (alarm bool) {
	for lane := range width {
		if in.a[lane] >= in.b[lane] && in.c[lane] < in.d[lane] {
			return true
		}
	}
	return false
}

func (r *registers) check(ceiling *Row, width int) (alarm bool) {
	for lane := range width {
		if r.nearBoundary(lane, ceiling[lane]) || r.outOfRange(lane, ceiling[lane]) {
			return true
		}
	}
	return false
}

func (r *registers) nearBoundary(lane int, ceiling float32) bool { return r.gap[lane] < ceiling*margin }

// outOfRange reports whether a lane with time left has a ceiling that is too low to resolve, infinite or NaN.
func (r *registers) outOfRange(lane int, ceiling float32) bool {
	return r.before[lane] < r.limit[lane] && !(ceiling >= r.least[lane] && ceiling < infinity)
}

func (r *registers) apply(in *instruction, width int) {
	counts, words, left, right := in.to[:width], in.a[:width], in.i%32, in.j%32
	for lane := range counts {
		change := float32(int32(math.Float32bits(words[lane])<<left) >> right)
		counts[lane] += change
		if in.op == opApplyTimed {
			in.b[lane] += float32(change * r.elapsed[lane])
		}
	}
}
