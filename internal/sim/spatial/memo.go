package spatial

import (
	"math/bits"
)

// memo remembers numbers by the counts of a view and a tag. A swarm meets the same few views again and again. Each has
// one place, and takes it from whichever was there, so the memory is fixed.
type memo struct {
	keys    []int32 // by place: tag + 1, state, degree and the counted neighbours
	numbers []float64
	counted int
	width   int  // numbers to a place
	shift   uint // that takes a hash to a place
}

const keyHead = 3

func newMemo(counted, width int) *memo {
	const mostBytes, mostPlaces = 4 << 20, 1 << 14
	placeBits := bits.Len(uint(min(mostPlaces, mostBytes/(4*(keyHead+counted)+8*width)))) - 1
	return &memo{
		keys: make([]int32, (keyHead+counted)<<placeBits), numbers: make([]float64, width<<placeBits),
		counted: counted, width: width, shift: uint(64 - placeBits),
	}
}

// find returns a view's numbers if they are known. If not, the caller must fill them in, or call forget.
func (m *memo) find(v *view, tag int) (numbers []float64, known bool) {
	const golden = 0x9e3779b97f4a7c15
	near := v.near[:m.counted]
	hash := (uint64(tag)<<40 + uint64(v.state)<<32 + uint64(v.degree)) * golden
	for _, count := range near {
		hash = (hash + uint64(count)) * golden
	}
	place := int(hash >> m.shift)
	key := m.keys[place*(keyHead+m.counted):][:keyHead+m.counted]
	differs := (key[0] ^ int32(tag+1)) | (key[1] ^ int32(v.state)) | (key[2] ^ int32(v.degree))
	key[0], key[1], key[2] = int32(tag+1), int32(v.state), int32(v.degree)
	for i, count := range near {
		differs, key[keyHead+i] = differs|(key[keyHead+i]^count), count
	}
	return m.numbers[place*m.width:][:m.width], differs == 0
}

func (m *memo) forget() { clear(m.keys) }

// rateBook is the rules with what they have given so far.
type rateBook struct {
	*rules
	rates, bounds *memo
	sums          []float64
}

func newRateBook(r *rules) *rateBook {
	return &rateBook{
		rules: r, rates: newMemo(r.counted, r.mostMoves), bounds: newMemo(r.counted, 1), sums: make([]float64, r.mostMoves),
	}
}

// totals returns the running total of an agent's rates, which holds until the next call.
func (b *rateBook) totals(v *view) ([]float64, error) {
	if b.usesTime || b.usesPosition {
		return b.sums, b.accumulate(v, b.sums)
	}
	sums, known := b.rates.find(v, 0)
	if known {
		return sums, nil
	}
	err := b.accumulate(v, sums)
	if err != nil {
		b.rates.forget()
	}
	return sums, err
}

// bound is the most that an agent's total rate can be through a period, if all else in its view stays.
func (b *rateBook) bound(v *view, p period) (float64, error) {
	if !b.usesTime {
		sums, err := b.totals(v)
		return sums[len(sums)-1], err
	}
	if b.usesPosition {
		return b.boundInTime(v, p)
	}
	bound, known := b.bounds.find(v, p.index)
	var err error
	if !known {
		if bound[0], err = b.boundInTime(v, p); err != nil {
			b.bounds.forget()
		}
	}
	return bound[0], err
}
