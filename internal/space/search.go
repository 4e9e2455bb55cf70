package space

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// search finds the neighbours of an agent on a floor. It sifts the agents of the squares around it by their tracks,
// many at a time. That settles nearly all, and only the rest are located exactly. So no answer depends on the tracks.
type search struct {
	grid
	sieve
	blocks []block // the tracks, by place

	unit         float64 // of a track's lengths, in the floor's size
	since        float64 // the time of the sorting
	horizon      float64 // the time over which a track has its drift, or 0 at rest
	ticksPerTime float64

	groups []uint8 // by agent
	marks  []byte  // for each group that is counted, a row with a bit for each place
	row    int     // bytes

	spans [6]span
	hits  []hit
	found []int32
}

// hit has a bit for each neighbour among the 64 places from the start of a block.
type hit struct {
	block int
	near  uint64
}

// horizon is a time in which an agent crosses less than half of the floor, so that its drift fits in a track, and makes
// so few turns that each takes many ticks.
func (f *Floor) horizon() float64 {
	if f.speed == 0 {
		return math.Inf(1)
	}
	return min(0.45/f.speed, 16/f.turning)
}

func (f *Floor) newSearch(g grid) search {
	s := search{grid: g, unit: wallsWidth, blocks: make([]block, (f.agents+blockSize-1)/blockSize)}
	if f.shape == Torus {
		s.unit = torusWidth
	}
	if f.speed > 0 {
		s.horizon, s.ticksPerTime = f.horizon(), ticksPerHorizon/f.horizon()
	}
	s.sieve, s.row = newSieve(min(f.reach, 1.5)*s.unit), len(s.blocks)*blockSize/8+8
	return s
}

// resort starts a new lifetime of the grid.
func (f *Floor) resort(t float64) {
	s := &f.search
	s.sort(f, t)
	s.since = t
	for agent := range f.legs {
		s.track(int(s.places[agent]), &f.legs[agent])
	}
	clear(s.marks)
	for agent := range s.groups {
		s.flipMark(agent)
	}
}

// track notes a leg as if the agent had been on it since the sorting.
func (s *search) track(place int, l *leg) {
	b, i := &s.blocks[uint(place)/blockSize], uint(place)%blockSize
	x, y := l.at(s.since)
	b.x[i], b.y[i] = s.inUnits(x), s.inUnits(y)
	b.driftX[i], b.driftY[i] = s.inUnits(l.vx*s.horizon), s.inUnits(l.vy*s.horizon)
	if b.until[i] = math.MaxInt16; l.until-s.since < s.horizon {
		b.until[i] = int16(min(s.tick(l.until), math.MaxInt16))
	}
}

func (s *search) inUnits(length float64) int16 { return int16(int64(length * s.unit)) }

func (s *search) tick(t float64) int { return int((t - s.since) * s.ticksPerTime) }

// find gives the neighbours of an agent at a time. They hold until the next call.
func (f *Floor) find(agent int, t float64) []hit {
	s := &f.search
	if t >= s.until {
		f.resort(t)
	}
	own := uint(s.places[agent])
	b, now := &s.blocks[own/blockSize], int16(s.tick(t))
	if now >= b.until[own%blockSize] {
		f.walk(agent, t)
		s.track(int(own), &f.legs[agent])
	}
	s.x, s.y = b.at(own%blockSize, now)
	s.now = now
	spans, hits := s.spans[:1], s.hits[:0]
	if s.side == 1 {
		spans[0] = span{0, int32(f.agents)}
	} else {
		spans = s.spans[:s.around(s.line(float64(s.y)/s.unit), s.line(float64(s.x)/s.unit), &s.spans)]
	}
	for _, span := range spans {
		for start, end := uint(span.start), uint(span.end); start < end; {
			base := start &^ (blockSize - 1)
			stop := min(end, base+64)
			// The blocks may hold places outside the span, and the agent's own.
			wanted := ^uint64(0) >> ((base - stop) % 64) & (^uint64(0) << (start % blockSize)) &^ (1 << (own - base))
			near, unsure := sift(&s.sieve, s.blocks[base/blockSize:(stop+blockSize-1)/blockSize], wanted)
			if unsure != 0 {
				near |= f.settle(agent, t, int(base), unsure)
			}
			hits, start = append(hits, hit{int(base / blockSize), near}), stop
		}
	}
	if cap(hits) > cap(s.hits) { // storing a pointer at each search would cost more
		s.hits = hits
	}
	return hits
}

// settle tells which of some places, counted from a base, hold neighbours of an agent. It also renews their tracks.
func (f *Floor) settle(agent int, t float64, base int, places uint64) (near uint64) {
	x, y := f.locate(agent, t)
	for ; places != 0; places &= places - 1 {
		bit := bits.TrailingZeros64(places)
		other := int(f.search.agents[base+bit])
		near |= uint64(oneIf(f.isNear(other, x, y, t))) << bit
		f.search.track(base+bit, &f.legs[other])
	}
	return near
}

// Neighbours lists the agents within range of one at a time, in no fixed order. The list holds until the next call.
func (f *Floor) Neighbours(agent int, t float64) []int32 {
	s := &f.search
	s.found = s.found[:0]
	for _, h := range f.find(agent, t) {
		for near := h.near; near != 0; near &= near - 1 {
			s.found = append(s.found, s.agents[h.block*blockSize+bits.TrailingZeros64(near)])
		}
	}
	return s.found
}

// MayHear is false only if none of some agents is a neighbour of another at a time. For a few it is quicker than a
// search.
func (f *Floor) MayHear(agent int, others []int32, t float64) bool {
	s := &f.search
	if t >= s.until {
		return true
	}
	own, now := uint(s.places[agent]), int16(s.tick(t))
	x, y := s.blocks[own/blockSize].at(own%blockSize, now)
	may := oneIf(now >= s.blocks[own/blockSize].until[own%blockSize])
	for _, other := range others {
		place := uint(s.places[other])
		b, i := &s.blocks[place/blockSize], place%blockSize
		otherX, otherY := b.at(i, now)
		may |= oneIf(now >= b.until[i]) | oneIf(s.distance(otherX-x, otherY-y) < int64(s.outer))
	}
	return may != 0
}

// Group puts each agent into a group at a time. The groups go from 0 to counted, and all but the last are counted.
func (f *Floor) Group(t float64, counted int, groupOf func(agent int) int) {
	s := &f.search
	s.groups, s.marks = resized(s.groups, f.agents), resized(s.marks, (counted+1)*s.row)
	for agent := range s.groups {
		s.groups[agent] = uint8(groupOf(agent))
	}
	f.resort(t)
}

// Regroup moves an agent to another group. Group must have been called since the world was drawn.
func (f *Floor) Regroup(agent, group int) {
	s := &f.search
	s.flipMark(agent)
	s.groups[agent] = uint8(group)
	s.flipMark(agent)
}

func (s *search) flipMark(agent int) {
	place := uint(s.places[agent])
	s.marks[int(s.groups[agent])*s.row+int(place/8)] ^= 1 << (place % 8)
}

// Count returns how many neighbours an agent has at a time, and gives their number in each group that is counted.
func (f *Floor) Count(agent int, t float64, byGroup []int32) (degree int) {
	hits := f.find(agent, t)
	for _, h := range hits {
		degree += bits.OnesCount64(h.near)
	}
	marks, row := f.search.marks, f.search.row
	for group := range byGroup {
		count := 0
		for _, h := range hits {
			at := group*row + h.block*(blockSize/8)
			count += bits.OnesCount64(h.near & binary.LittleEndian.Uint64(marks[at:at+8:at+8]))
		}
		byGroup[group] = int32(count)
	}
	return degree
}
