package space

import (
	"slices"

	"waggle/internal/lib/portmath"
	"waggle/internal/lib/random"
)

// drawing lists the links of a graph, in a time that grows with their number. It keeps its memory for the next.
type drawing struct {
	*Space
	source *random.Source
	ends   []int32 // the two ends of each link in turn

	joined  linkSet
	scratch []int32
}

func (d *drawing) join(a, b int32) { d.ends = append(d.ends, a, b) }

// ring joins each agent to the next degree/2. The link from a to a + step is the number (step − 1)·N + a.
func (d *drawing) ring() {
	n := int32(d.Agents)
	for step := range int32(d.Degree / 2) {
		for a := range n {
			d.join(a, (a+step+1)%n)
		}
	}
}

// lattice has agent a in row a / side and column a mod side.
func (d *drawing) lattice() {
	side := int32(sideOf(d.Agents))
	steps := [][2]int32{{0, 1}, {1, 0}, {1, 1}, {1, side - 1}}[:int(d.Degree/2)]
	for a := range int32(d.Agents) {
		for _, step := range steps {
			d.join(a, (a/side+step[0])%side*side+(a+step[1])%side)
		}
	}
}

// random goes through the pairs b < a in order, and jumps over those that are not joined, after Batagelj and Brandes.
// Their number is geometric: the whole part of an exponential waiting time with the rate −ln(1 − p).
func (d *drawing) random() {
	p := d.Degree / float64(d.Agents-1)
	if p == 0 {
		return
	}
	rate := -portmath.AnyLog(1 - p)
	if p < 1e-6 { // 1 − p has lost the last digits of p
		rate = p + float64(p*p/2)
	}
	for a, b := 1, -1; ; {
		b += 1 + int(min(d.source.Exponential()/rate, 1<<60))
		for ; b >= a && a < d.Agents; a++ {
			b -= a
		}
		if a == d.Agents {
			return
		}
		d.join(int32(a), int32(b))
	}
}

// regular draws a graph of more than half of all pairs as the complement of a sparse one.
func (d *drawing) regular() {
	degree := int(d.Degree)
	sparse := min(degree, d.Agents-1-degree)
	for !d.pairEnds(sparse) {
		d.ends = d.ends[:0]
	}
	if sparse == degree {
		return
	}
	d.ends = d.ends[:0]
	for a := range int32(d.Agents) {
		for b := range a {
			if !d.joined.has(a, b) {
				d.join(a, b)
			}
		}
	}
}

// pairEnds gives each agent so many free ends, and joins two random ones at a time, unless that would make a loop or a
// second link. This is Steger and Wormald's method, whose graphs tend to the uniform distribution as N grows. It
// reports false if the last ends cannot be paired.
func (d *drawing) pairEnds(degree int) bool {
	const patience = 1000 // draws in a row that join nothing
	d.joined.reset(d.Agents * degree / 2)
	d.scratch = resized(d.scratch, d.Agents*degree)
	free := d.scratch
	for i := range free {
		free[i] = int32(i / degree)
	}
	for idle := 0; len(free) > 0 && idle < patience; idle++ {
		last := len(free) - 1
		for _, end := range [...]int{last, last - 1} {
			drawn := d.source.Below(end + 1)
			free[drawn], free[end] = free[end], free[drawn]
		}
		if a, b := free[last], free[last-1]; a != b && d.joined.add(a, b) {
			d.join(a, b)
			free, idle = free[:last-1], 0
		}
	}
	return len(free) == 0
}

// smallWorld is Watts and Strogatz's graph: each link of a ring keeps its first end, and with the probability of
// rewiring moves its second to a uniform agent that the first is not yet joined to.
func (d *drawing) smallWorld() {
	d.ring()
	n, reach := int32(d.Agents), int32(d.Degree/2)
	d.joined.reset(len(d.ends) / 2) // holds the moved links. The others are found by their place on the ring
	stillOnRing := func(a, b int32) bool {
		step := (b - a + n) % n
		return step <= reach && d.ends[2*((step-1)*n+a)+1] == b
	}
	d.scratch = resized(d.scratch, d.Agents)
	degrees := d.scratch
	for a := range degrees {
		degrees[a] = 2 * reach
	}
	for link := range slices.Chunk(d.ends, 2) {
		a := link[0]
		if d.source.Uniform() >= d.Rewiring || degrees[a] == n-1 {
			continue
		}
		b := a
		for b == a || stillOnRing(a, b) || stillOnRing(b, a) || !d.joined.add(a, b) {
			b = int32(d.source.Below(d.Agents))
		}
		degrees[link[1]]--
		degrees[b]++
		link[1] = b
	}
}

// scaleFree is Barabási and Albert's graph. Each new agent joins degree/2 earlier ones, chosen in proportion to their
// degrees: an agent is the end of as many links as its degree, so a uniform end is such a choice.
func (d *drawing) scaleFree() {
	brought := int32(d.Degree / 2)
	for a := range brought + 1 {
		for b := range a {
			d.join(a, b)
		}
	}
	d.scratch = resized(d.scratch, d.Agents)
	lastChosenBy := d.scratch
	clear(lastChosenBy)
	for a := brought + 1; a < int32(d.Agents); a++ {
		for earlier := len(d.ends); len(d.ends) < earlier+2*int(brought); {
			if b := d.ends[d.source.Below(earlier)]; lastChosenBy[b] != a {
				lastChosenBy[b] = a
				d.join(a, b)
			}
		}
	}
}
