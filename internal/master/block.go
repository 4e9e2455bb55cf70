package master

import "context"

// block is the dense matrix of the rates between a front's states, by row. A last column, the exit, holds each state's
// rate into the roots that were found so far. The diagonal means nothing until its state is eliminated.
type block struct {
	states int
	rates  []wide
}

func (b block) row(i int) []wide { return b.rates[i*(b.states+1):][:b.states+1] }

// panelStates is how many states are eliminated before the rest of the block is brought up to date. More would leave
// more work to the slow arithmetic of wide numbers, and fewer would convert to and from float64 more often.
const panelStates = 32

// eliminate takes the first count states out of the chain. For each such state k it leaves
//
//   - on the diagonal the pivot, which is k's total rate into later states and the exit, and 0 for a root;
//   - to the right of that, the probability of each of those jumps;
//   - below it, the rates from later states into k.
//
// The rest of the block then holds the chain as it is seen in the later states alone: each rate from i to j has
// gained the rate from i to k times the probability from k to j.
func (b block) eliminate(ctx context.Context, count int, m *multiplier) error {
	for first := 0; first < count; first += panelStates {
		end := min(first+panelStates, count)
		for k := first; k < end; k++ {
			b.bypass(k, first, k, b.states+1)
			b.pivot(k)
		}
		for i := end; i < b.states; i++ {
			b.bypass(i, first, end, end)
		}
		if err := m.update(ctx, b, first, end); err != nil {
			return err
		}
	}
	return nil
}

// bypass sends state i's jumps into the eliminated states first to end−1 on to where they lead, for the columns
// before endColumn.
func (b block) bypass(i, first, end, endColumn int) {
	row := b.row(i)[:endColumn]
	for k := first; k < end; k++ {
		addMultiple(row[k+1:], row[k], b.row(k)[k+1:])
	}
}

// pivot turns state k's rates into probabilities. Their total is found as a sum and never as a difference, which is
// what keeps every digit.
func (b block) pivot(k int) {
	row := b.row(k)
	row[k] = sum(row[k+1:])
	if row[k].isZero() {
		row[b.states] = one // whatever enters a root has left for good
		return
	}
	scale(row[k+1:], one.over(row[k]))
}
