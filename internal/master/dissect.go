package master

import (
	"context"
	"math"
	"slices"
)

// leafStates is the size of a region that is not worth cutting further.
const leafStates = 8

// dissection orders the states by nested dissection, with separators from breadth-first searches (George and Liu,
// "An automatic nested dissection algorithm for irregular finite element problems"). A region is a stretch of the
// order. It is rearranged in place, into two sides with no jump between them and then their separator.
type dissection struct {
	*plan
	neighbours [][]int32 // by state, those one jump away in either direction

	levels    []span  // of the latest search
	bestOrder []int32 // scratch for bestLevel
}

// span is the positions from first to end−1 in the order.
type span struct{ first, end int32 }

func (s span) size() int { return int(s.end - s.first) }

func (s span) holds(position int32) bool { return uint32(position-s.first) < uint32(s.end-s.first) }

func neighboursOf(out, in *chain) [][]int32 {
	neighbours := make([][]int32, out.states())
	all := make([]int32, 0, len(out.target)+len(in.target))
	for state := range int32(out.states()) {
		targets, _ := out.jumps(state)
		sources, _ := in.jumps(state)
		own := append(append(all[len(all):], targets...), sources...)
		slices.Sort(own)
		neighbours[state] = slices.Compact(own)
		all = all[:len(all)+len(neighbours[state])]
	}
	return neighbours
}

// divide orders a region and adds its fronts to the plan. It returns how many of them still lack a parent.
func (d *dissection) divide(ctx context.Context, region span) (trees int) {
	for ; region.size() > 0 && ctx.Err() == nil; trees++ {
		part := region
		if region.size() > leafStates {
			levels := d.search(region, d.order[region.first])
			part.end = levels[len(levels)-1].end
		}
		d.split(ctx, part)
		region.first = part.end
	}
	return trees
}

// split orders a region that is small, or connected and in the order of a search. It adds one tree of fronts.
func (d *dissection) split(ctx context.Context, region span) {
	var level span
	if region.size() > leafStates {
		level = d.bestLevel(region)
	}
	if level.size() == 0 {
		d.addFront(region, 0)
		return
	}
	separator := d.thin(level, span{first: level.end, end: region.end})
	d.rotate(span{first: separator.first, end: region.end}, separator.size())
	pivots := span{first: region.end - int32(separator.size()), end: region.end}
	children := d.divide(ctx, span{first: region.first, end: separator.first})
	children += d.divide(ctx, span{first: separator.first, end: pivots.first})
	d.addFront(pivots, children)
}

// bestLevel searches a region from several far corners. It leaves it in the order of the search that gave the best
// cut, and returns the level to cut at, which is empty if there is none.
func (d *dissection) bestLevel(region span) span {
	const tries = 3
	var best span
	bestScore := math.Inf(1)
	root := d.order[region.end-1]
	for try := range tries {
		levels := d.search(region, root)
		level, score := narrowest(levels, region)
		if score < bestScore {
			best, bestScore = level, score
			d.bestOrder = append(d.bestOrder[:0], d.order[region.first:region.end]...)
		}
		root = d.order[region.end-1]
		if try == tries-2 { // the two ends have been tried, so now look from the side
			root = d.order[levels[len(levels)/2].first]
		}
	}
	copy(d.order[region.first:], d.bestOrder)
	d.locate(region)
	return best
}

// narrowest finds the level with the least size/(before·after), which favours cuts that are both small and even.
func narrowest(levels []span, region span) (best span, score float64) {
	score = math.Inf(1)
	for _, level := range levels {
		before, after := float64(level.first-region.first), float64(region.end-level.end)
		if own := float64(level.size()) / (before * after); own < score {
			best, score = level, own
		}
	}
	return best, score
}

// search moves what is connected to root to the start of a region, by distance, and returns the level at each
// distance. The order itself is the queue, so the states not yet seen are those behind its tail.
func (d *dissection) search(region span, root int32) []span {
	d.levels = d.levels[:0]
	d.swap(region.first, d.position[root])
	unseen := span{first: region.first + 1, end: region.end}
	for level := (span{first: region.first, end: unseen.first}); level.size() > 0; {
		d.levels = append(d.levels, level)
		for _, state := range d.order[level.first:level.end] {
			for _, neighbour := range d.neighbours[state] {
				if unseen.holds(d.position[neighbour]) {
					d.swap(unseen.first, d.position[neighbour])
					unseen.first++
				}
			}
		}
		level = span{first: level.end, end: unseen.first}
	}
	return d.levels
}

// thin gathers at the end of a level the states that touch what lies beyond it. They alone separate the two sides.
func (d *dissection) thin(level, beyond span) span {
	separator := span{first: level.end, end: level.end}
	isBeyond := func(state int32) bool { return beyond.holds(d.position[state]) }
	for at := level.end - 1; at >= level.first; at-- {
		if slices.ContainsFunc(d.neighbours[d.order[at]], isBeyond) {
			separator.first--
			d.swap(at, separator.first)
		}
	}
	return separator
}

// rotate moves the first count states of a region to its end.
func (d *dissection) rotate(region span, count int) {
	states := d.order[region.first:region.end]
	slices.Reverse(states[count:])
	slices.Reverse(states)
	d.locate(region)
}

func (d *dissection) swap(i, j int32) {
	a, b := d.order[i], d.order[j]
	d.order[i], d.order[j] = b, a
	d.position[a], d.position[b] = j, i
}

// locate brings the positions of a region's states up to date.
func (d *dissection) locate(region span) {
	for at := region.first; at < region.end; at++ {
		d.position[d.order[at]] = at
	}
}

func (d *dissection) addFront(pivots span, children int) {
	d.fronts = append(d.fronts, front{pivots: pivots, children: children})
}
