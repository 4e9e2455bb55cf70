package master

import (
	"context"
	"slices"
)

// plan is the order in which a chain's states are eliminated, and the shape of all that this will compute. It depends
// on which jumps there are, and not on their rates.
type plan struct {
	out, in  *chain
	order    []int32 // the states, by position
	position []int32 // by state
	fronts   []front // each after its children

	// How many numbers the elimination holds.
	kept    int // in the factors
	largest int // in the largest block
	waiting int // at most, in the remainders that wait for their parents

	products float64 // that it takes
}

// front is some states that are eliminated together, in one dense block.
type front struct {
	pivots   span
	border   []int32 // the later positions that the pivots are linked to when their turn comes, rising
	children int     // the fronts whose remainders it takes in: the latest that have no parent yet
}

// states counts the pivots and the border.
func (f *front) states() int { return f.pivots.size() + len(f.border) }

// kept counts the rates into and out of the pivots.
func (f *front) kept() int { return f.pivots.size() * (f.states() + len(f.border)) }

// blockSize counts the numbers in a block of n states, which has one more column for the exit.
func blockSize(n int) int { return n * (n + 1) }

func newPlan(ctx context.Context, c *chain) (*plan, error) {
	p := &plan{out: c, in: c.reversed(), order: make([]int32, c.states())}
	for state := range p.order {
		p.order[state] = int32(state)
	}
	p.position = slices.Clone(p.order)
	d := dissection{plan: p, neighbours: neighboursOf(p.out, p.in)}
	d.divide(ctx, span{end: int32(c.states())})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.findBorders(d.neighbours)
	return p, nil
}

// findBorders gives each front the later neighbours of its pivots, and what is left of its children's borders.
func (p *plan) findBorders(neighbours [][]int32) {
	var orphans []*front
	var border []int32
	listedBy := make([]int32, len(p.order)) // by position, the end of the pivots whose border it joined last
	waiting := 0
	for i := range p.fronts {
		f := &p.fronts[i]
		border = border[:0]
		include := func(position int32) {
			if position >= f.pivots.end && listedBy[position] != f.pivots.end {
				listedBy[position] = f.pivots.end
				border = append(border, position)
			}
		}
		for _, state := range p.order[f.pivots.first:f.pivots.end] {
			for _, neighbour := range neighbours[state] {
				include(p.position[neighbour])
			}
		}
		for _, child := range orphans[len(orphans)-f.children:] {
			for _, position := range child.border {
				include(position)
			}
			waiting -= blockSize(len(child.border))
		}
		orphans = append(orphans[:len(orphans)-f.children], f)
		slices.Sort(border)
		f.border = slices.Clone(border)

		waiting += blockSize(len(f.border))
		p.waiting = max(p.waiting, waiting)
		p.largest = max(p.largest, blockSize(f.states()))
		p.kept += f.kept()
		p.products += (cube(f.states()) - cube(len(f.border))) / 3
	}
}

func cube(n int) float64 { return float64(n) * float64(n) * float64(n) }

// numbers is how many the elimination holds in all.
func (p *plan) numbers() int { return p.kept + p.largest + p.waiting }
