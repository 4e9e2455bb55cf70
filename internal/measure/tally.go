package measure

import (
	"encoding/binary"
	"errors"
	"math/big"
	"math/bits"
)

// Tally holds sums over realizations. All are integers, so adding tallies is
// exact, and no grouping or order of the realizations can change a result.
type Tally struct {
	count, switching, late sum
	// best is over the number of plateau bins that a best option leads.
	best, bestSquared sum
	// bestFraction is over the leader's fraction in those bins, in units of 2⁻³².
	bestFraction sum
	// settling is over the sum of the populations' settling bins.
	settling [rules]struct{ total, squared, timesBest sum }
	leads    []sum // plateau bins led, by option
}

// sum has 128 bits, more than any sweep within the limits can fill.
type sum struct{ high, low uint64 }

func (s *sum) add(x uint64) { s.merge(sum{low: x}) }

func (s *sum) merge(other sum) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, other.low, 0)
	s.high += other.high + carry
}

func (s sum) float() float64 { return float64(float64(s.high)*0x1p64) + float64(s.low) }

func (s sum) big() *big.Int {
	x := new(big.Int).SetUint64(s.high)
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(s.low))
}

// sums lists the fields in the order of the stored format.
func (t *Tally) sums() []*sum {
	all := []*sum{&t.count, &t.switching, &t.late, &t.best, &t.bestSquared, &t.bestFraction}
	for rule := range t.settling {
		s := &t.settling[rule]
		all = append(all, &s.total, &s.squared, &s.timesBest)
	}
	for i := range t.leads {
		all = append(all, &t.leads[i])
	}
	return all
}

// Count is the number of realizations.
func (t *Tally) Count() int { return int(t.count.low) }

// Add includes the realizations of another tally of the same cell.
func (t *Tally) Add(other *Tally) {
	if t.leads == nil {
		t.leads = make([]sum, len(other.leads))
	}
	own := t.sums()
	for i, s := range other.sums() {
		own[i].merge(*s)
	}
}

// storedFormat is the first byte of a stored tally or histogram. A new layout
// needs a new number, and the old ones must stay readable.
const storedFormat = 1

var errCorrupt = errors.New("stored counts are corrupt or of an unknown format")

// Encode gives the stored form: the format, then as varints the number of options
// and each sum's high and low word.
func (t *Tally) Encode() []byte {
	data := binary.AppendUvarint([]byte{storedFormat}, uint64(len(t.leads)))
	for _, s := range t.sums() {
		data = binary.AppendUvarint(binary.AppendUvarint(data, s.high), s.low)
	}
	return data
}

// DecodeTally reverses Encode.
func DecodeTally(data []byte) (*Tally, error) {
	numbers, err := decodeVarints(data)
	if err != nil || len(numbers) == 0 || numbers[0] > uint64(len(numbers)) {
		return nil, errCorrupt
	}
	t := &Tally{leads: make([]sum, numbers[0])}
	sums := t.sums()
	if len(numbers) != 1+2*len(sums) {
		return nil, errCorrupt
	}
	for i, s := range sums {
		*s = sum{numbers[1+2*i], numbers[2+2*i]}
	}
	return t, nil
}

func decodeVarints(data []byte) ([]uint64, error) {
	if len(data) == 0 || data[0] != storedFormat {
		return nil, errCorrupt
	}
	numbers := make([]uint64, 0, len(data))
	for data = data[1:]; len(data) > 0; {
		x, size := binary.Uvarint(data)
		if size <= 0 {
			return nil, errCorrupt
		}
		numbers, data = append(numbers, x), data[size:]
	}
	return numbers, nil
}
