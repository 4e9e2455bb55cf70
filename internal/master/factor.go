package master

import "context"

// factors is a chain with all its states eliminated. For each front in turn it keeps the pivots' rows of the block,
// and then the border's rates into the pivots, all without the exit.
type factors struct {
	*plan
	numbers []wide
	roots   []int32 // one state of each closed class
}

// elimination is the work in progress, by the multifrontal method: a front's block is put together from the chain's
// own rates and from its children's remainders, which are their blocks without the pivots.
type elimination struct {
	*factors
	leak       wide     // each state's own rate into the exit
	scratch    []wide   // for the current block
	remainders []wide   // a stack
	orphans    []*front // whose remainders are on it
	index      []int    // by position, the row in the current block
	multiplier multiplier
}

func factorize(ctx context.Context, p *plan) (*factors, error) {
	return factorizeLeaking(ctx, p, wide{})
}

// factorizeLeaking is for a chain that also ends at a rate, which is the same in every state.
func factorizeLeaking(ctx context.Context, p *plan, leak wide) (*factors, error) {
	e := &elimination{
		leak:       leak,
		factors:    &factors{plan: p, numbers: make([]wide, 0, p.kept)},
		scratch:    make([]wide, p.largest),
		remainders: make([]wide, 0, p.waiting),
		index:      make([]int, len(p.order)),
	}
	for i := range p.fronts {
		f := &p.fronts[i]
		b := e.emptyBlock(f)
		e.addOwnRates(f, b)
		for range f.children {
			e.addRemainder(b)
		}
		if err := b.eliminate(ctx, f.pivots.size(), &e.multiplier); err != nil {
			return nil, err
		}
		e.keep(f, b)
	}
	return e.factors, nil
}

func (e *elimination) emptyBlock(f *front) block {
	for i := range f.pivots.size() {
		e.index[int(f.pivots.first)+i] = i
	}
	for i, position := range f.border {
		e.index[position] = f.pivots.size() + i
	}
	b := block{states: f.states(), rates: e.scratch[:blockSize(f.states())]}
	clear(b.rates)
	return b
}

// addOwnRates adds the jumps between each pivot and later states. Those with earlier states are in earlier blocks.
func (e *elimination) addOwnRates(f *front, b block) {
	add := func(from, to int32, rate float64) {
		entry := &b.row(e.index[from])[e.index[to]]
		*entry = entry.plus(widen(rate))
	}
	for own := f.pivots.first; own < f.pivots.end; own++ {
		b.row(e.index[own])[b.states] = e.leak
		targets, rates := e.out.jumps(e.order[own])
		for i, target := range targets {
			if other := e.position[target]; other > own {
				add(own, other, rates[i])
			}
		}
		sources, rates := e.in.jumps(e.order[own])
		for i, source := range sources {
			if other := e.position[source]; other > own {
				add(other, own, rates[i])
			}
		}
	}
}

// addRemainder moves the remainder on top of the stack into a block.
func (e *elimination) addRemainder(b block) {
	border := e.orphans[len(e.orphans)-1].border
	below := len(e.remainders) - blockSize(len(border))
	remainder := block{states: len(border), rates: e.remainders[below:]}
	for i, position := range border {
		from, to := remainder.row(i), b.row(e.index[position])
		for j, position := range border {
			column := e.index[position]
			to[column] = to[column].plus(from[j])
		}
		to[b.states] = to[b.states].plus(from[remainder.states])
	}
	e.orphans = e.orphans[:len(e.orphans)-1]
	e.remainders = e.remainders[:below]
}

// keep parts an eliminated block into factors and a remainder.
func (e *elimination) keep(f *front, b block) {
	pivots := f.pivots.size()
	for k := range pivots {
		e.numbers = append(e.numbers, b.row(k)[:b.states]...)
		if b.row(k)[k].isZero() {
			e.roots = append(e.roots, e.order[int(f.pivots.first)+k])
		}
	}
	for i := pivots; i < b.states; i++ {
		e.numbers = append(e.numbers, b.row(i)[:pivots]...)
		e.remainders = append(e.remainders, b.row(i)[pivots:]...)
	}
	e.orphans = append(e.orphans, f)
}
