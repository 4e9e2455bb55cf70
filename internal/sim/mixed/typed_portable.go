package mixed

import (
	"math"

	"waggle/internal/sim"
)

// interpreterInGo is the twin of the typed kernel: it defines what the assembly must do, bit for bit, in the lanes that
// are running. The float32() around each product forbids fusing it.
var interpreterInGo = interpreter{width: 32, steps: stepsInGo, compute: computeInGo}

func stepsInGo(r *registers, c *control) pause {
	if c.entry == atWindow {
		r.enterWindow(c)
		return spent
	}
	for chosen := c.entry == atChange; ; chosen = false {
		if !chosen {
			c.lookUpBundles()
			r.draw(c)
			c.computeRows(c.rates)
			r.waitForEvent(c)
			r.chooseEvent(c)
			if r.check(c) || c.watch() {
				return alarmed
			}
		}
		if c.inTime == 0 {
			return finished
		}
		r.change(c)
		if c.budget--; c.budget == 0 {
			c.going = 0
			for lane := c.first; lane < c.end; lane++ {
				c.going |= bit(r.hasEvent(lane)) << (lane - c.first)
			}
			return spent
		}
	}
}

func computeInGo(_ *registers, c *control) pause {
	c.computeRows(c.chore)
	return finished
}

// part is the lanes of a row that are being worked on.
func (c *control) part(row *Row) []float32 { return row[c.first:c.end] }

func (r *registers) enterWindow(c *control) {
	r.slice.reseed(&r.realization, sim.FirstLanes(c.end)>>c.first<<c.first)
	clear(c.part(&r.elapsed))
}

// lookUpBundles looks up everything. The assembly gets the same from one lookup for each bundle.
func (c *control) lookUpBundles() {
	for k := range c.bundles {
		in := &c.bundles[k]
		to, table := c.part(in.to), in.table[int(in.x):]
		for lane, count := range c.part(in.a) {
			to[lane] = table[int32(count)]
		}
	}
}

func (r *registers) draw(c *control) {
	for lane := c.first; lane < c.end; lane++ {
		random := r.slice.get(lane)
		r.wait[lane] = exponential(random.plus())
		random = random.next()
		r.choice[lane] = uniform(random.plus())
		r.slice.set(lane, random.next())
	}
}

func (c *control) computeRows(code list) {
	for k := range code {
		code[k].compute(c.first, c.end)
	}
}

func (in *instruction) compute(first, end int) {
	to, a := in.to[first:end], in.a[first:end]
	switch in.op {
	case opAccumulate, opAside, opMulAdd:
		b, c, x, y := in.b[first:end], in.c[first:end], in.x, in.y
		for lane := range to {
			to[lane] = float32((float32(y*b[lane])+x)*a[lane]) + c[lane]
		}
	case opLookup:
		for lane := range to {
			to[lane] = in.table[int32(a[lane])]
		}
	case opPick:
		b, c, d := in.b[first:end], in.c[first:end], in.d[first:end]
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

// waitForEvent moves the clocks on. A wait that passes the limit is dropped, which is exact because waits are
// memoryless. With no rate at all it is infinite or NaN.
func (r *registers) waitForEvent(c *control) {
	c.inTime = 0
	for lane := c.first; lane < c.end; lane++ {
		r.target[lane] = c.ceiling[lane] * r.choice[lane]
		r.before[lane] = r.elapsed[lane]
		if next := r.wait[lane]/c.ceiling[lane] + r.elapsed[lane]; next < r.limit[lane] {
			r.elapsed[lane] = next
			r.made[lane]++
			c.inTime++
		} else {
			r.elapsed[lane] = r.limit[lane]
		}
	}
}

// chooseEvent finds the words of each lane's event, and the gap. As unsigned integers, the floats that are not negative
// keep their order, and come before all that are.
func (r *registers) chooseEvent(c *control) {
	var allWords, allGaps [Lanes]uint32
	targets, words, gaps := c.part(&r.target), allWords[c.first:c.end], allGaps[c.first:c.end]
	for lane, target := range targets {
		gaps[lane] = math.Float32bits(target)
	}
	for k := 0; k < len(c.choices); {
		head := &c.choices[k]
		for lane := range words {
			words[lane] = head.i
		}
		for k++; k < len(c.choices) && c.choices[k].op == opMember; k++ {
			boundaries, word := c.part(c.choices[k].a), c.choices[k].i
			for lane, target := range targets {
				past := math.Float32bits(target - boundaries[lane])
				short := uint32(int32(past) >> 31)
				words[lane] = words[lane]&short | word&^short
				gaps[lane] = min(gaps[lane], past)
			}
		}
		for lane := c.first; lane < c.end; lane++ {
			if head.to[lane] = 0; r.hasEvent(lane) {
				head.to[lane] = math.Float32frombits(allWords[lane])
			}
		}
	}
	for lane := c.first; lane < c.end; lane++ {
		r.gap[lane] = math.Float32frombits(allGaps[lane])
	}
}

func (r *registers) hasEvent(lane int) bool { return r.elapsed[lane] < r.limit[lane] }

// check raises the alarm, with one comparison, for a target in a margin and for a ceiling that is too low, infinite or
// NaN: a gap is never more than the ceiling. It also raises a few that turn out to be for nothing.
func (r *registers) check(c *control) (alarm bool) {
	for lane := c.first; lane < c.end; lane++ {
		if !(r.gap[lane] > float32(c.ceiling[lane]*margin)+r.least[lane]) {
			return true
		}
	}
	return false
}

func (c *control) watch() (alarm bool) {
	for k := range c.watches {
		in := &c.watches[k]
		for lane := c.first; lane < c.end; lane++ {
			if in.a[lane] >= in.b[lane] && in.c[lane] < in.d[lane] {
				return true
			}
		}
	}
	return false
}

func (r *registers) change(c *control) {
	elapsed := c.part(&r.elapsed)
	for k := range c.committed {
		in := &c.committed[k]
		counts, areas := c.part(in.to), c.part(in.b)
		for lane, word := range c.part(in.a) {
			change := in.field(word)
			counts[lane] += change
			areas[lane] += float32(change * elapsed[lane])
		}
	}
	for k := range c.uncommitted {
		in := &c.uncommitted[k]
		counts := c.part(in.to)
		for lane, word := range c.part(in.a) {
			counts[lane] += in.field(word)
		}
	}
}

func (in *instruction) field(word float32) float32 {
	return float32(int32(math.Float32bits(word)<<(in.i%32)) >> (in.j % 32))
}
