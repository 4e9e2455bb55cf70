package measure

import (
	"encoding/binary"
	"errors"
	"math"

	"waggle/internal/model"
)

// The first byte of a stored tally or histogram is its format. A new layout needs a new number, and the old ones must
// stay readable. 3 marks a solution of the master equation, which package sweep reads.
//
// Numbers are varints, and a sum is its high word and then its low word. A tally of engine 1 is the number of options
// and Tally.sums. One of a later engine is:
//
//   - the number of options, of observables and of settling populations, and a bit for each of layout.flags
//   - Tally.sums
//   - Tally.reals, each as its exponent, its sign and the bytes of its odd digits
//   - the number of steady states at which realizations stopped, and for each its block and option, the numbers of
//     those realizations and of its references, and the bits of referenceErrors.numbers
//   - the text of a bad rate, and if that is not empty its realization
const (
	engine1Format = 1
	engine2Format = 2
	tallyFormat   = 4 // as engine2Format, with more Tally.sums
)

var errCorrupt = errors.New("stored counts are corrupt or of an unknown format")

func (l *layout) flags() []*bool { return []*bool{&l.hasPlateau, &l.hasQuorum, &l.dependsOnTime} }

func (e *referenceErrors) numbers() []*float64 {
	all := []*float64{&e.settling[Fluctuation], &e.settling[Band]}
	for i := range e.observed {
		all = append(all, &e.observed[i])
	}
	return all
}

// Encode gives the stored form. Tallies of the same realizations have the same bytes.
func (t *Tally) Encode() []byte {
	if t.engine1 {
		w := writer{engine1Format}
		w.number(t.options)
		w.sums(t.sums())
		return w
	}
	flags := 0
	for i, set := range t.flags() {
		if *set {
			flags |= 1 << i
		}
	}
	w := writer{tallyFormat}
	if t.engine2 {
		w = writer{engine2Format}
	}
	w.number(t.options, t.observables, t.settling, flags)
	w.sums(t.sums())
	for _, x := range t.reals() {
		w.real(x)
	}
	w.number(len(t.sharedPlateaus))
	for _, id := range t.sharedPlateaus.sorted() {
		w.number(id.block, id.option, t.sharedPlateaus[id].stopped, t.sharedPlateaus[id].errors.references)
		for _, x := range t.sharedPlateaus[id].errors.numbers() {
			w.word(math.Float64bits(*x))
		}
	}
	w.bytes([]byte(t.BadRate()))
	if t.badRate != nil {
		w.number(t.badRate.realization)
	}
	return w
}

// DecodeTally reverses Encode.
func DecodeTally(data []byte) (*Tally, error) {
	r := &reader{data: data}
	var t *Tally
	switch format := r.word(); format {
	case engine1Format:
		options := r.number(model.MaxOptions)
		t = newTally(layout{options: options, settling: options + 1, hasPlateau: true, engine1: true})
		r.sums(t.sums())
	case engine2Format, tallyFormat:
		t = r.tally(format == engine2Format)
	default:
		return nil, errCorrupt
	}
	if r.failed || len(r.data) > 0 {
		return nil, errCorrupt
	}
	return t, nil
}

func (r *reader) tally(engine2 bool) *Tally {
	l := layout{engine2: engine2}
	l.options = r.number(model.MaxOptions)
	l.observables = r.number(len(r.data))
	l.settling = r.number(l.options + 1)
	flags := r.number(1<<len(l.flags()) - 1)
	for i, set := range l.flags() {
		*set = flags>>i&1 != 0
	}
	t := newTally(l)
	r.sums(t.sums())
	for _, x := range t.reals() {
		r.real(x)
	}
	for range r.number(len(r.data)) {
		id := steadyStateID{block: r.number(math.MaxInt32), option: r.number(l.options - 1)}
		stopped := r.number(blockSize)
		errors := referenceErrors{references: r.number(pilotsInBlock), observed: make([]float64, l.observables)}
		for _, x := range errors.numbers() {
			*x = math.Float64frombits(r.word())
		}
		t.sharedPlateaus.add(id, stopped, errors)
	}
	if text := r.bytes(); len(text) > 0 {
		t.badRate = &badRate{realization: int(r.word()), text: string(text)}
	}
	return t
}

type writer []byte

func (w *writer) word(x uint64) { *w = binary.AppendUvarint(*w, x) }

func (w *writer) number(numbers ...int) {
	for _, n := range numbers {
		w.word(uint64(n))
	}
}

func (w *writer) bytes(data []byte) {
	w.number(len(data))
	*w = append(*w, data...)
}

func (w *writer) sums(sums []*sum) {
	for _, s := range sums {
		w.word(s.high)
		w.word(s.low)
	}
}

// exponentBias makes the exponent of any exact sum positive.
const exponentBias = 1 << 12

func (w *writer) real(x *exact) {
	var odd exact
	if x.digits.Sign() != 0 {
		zeros := x.digits.TrailingZeroBits()
		odd.digits.Rsh(&x.digits, zeros)
		odd.exponent = x.exponent + int(zeros)
	}
	w.number(odd.exponent+exponentBias, odd.digits.Sign()+1)
	w.bytes(odd.digits.Bytes())
}

// reader yields zeros once it has failed, so that its caller checks only at the end.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) fail() { r.data, r.failed = nil, true }

func (r *reader) word() uint64 {
	x, size := binary.Uvarint(r.data)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.data = r.data[size:]
	return x
}

func (r *reader) number(most int) int {
	x := r.word()
	if most < 0 || x > uint64(most) {
		r.fail()
		return 0
	}
	return int(x)
}

func (r *reader) bytes() []byte {
	length := r.number(len(r.data))
	if length > len(r.data) {
		r.fail()
		return nil
	}
	data := r.data[:length]
	r.data = r.data[length:]
	return data
}

func (r *reader) sums(sums []*sum) {
	for _, s := range sums {
		s.high = r.word()
		s.low = r.word()
	}
}

func (r *reader) real(x *exact) {
	x.exponent = r.number(2*exponentBias) - exponentBias
	negative := r.number(2) == 0
	x.digits.SetBytes(r.bytes())
	if negative {
		x.digits.Neg(&x.digits)
	}
}
