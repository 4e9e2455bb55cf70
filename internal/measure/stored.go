package measure

import (
	"encoding/binary"
	"errors"
	"math"

	"waggle/internal/model"
)

// format is the first byte of a stored tally. New sums need a new format, and the old ones must stay readable. 3 is
// taken: it marks a solution of the master equation, which is stored in the place of a tally.
//
// Numbers are varints, and a sum is its high word and then its low word. In plateauFormat a tally is the number of
// options and Tally.sums. In the later ones it is:
//
//   - the number of options, of observables and of settling populations
//   - a bit for each of Layout.flags, namedFailure, inSpace and hasConditions, and with the last their number
//   - with no options, Layout.States
//   - Tally.sums
//   - Tally.reals, each as its exponent, its sign and the bytes of its odd digits
//   - the number of steady states at which realizations stopped, and for each its block and option, the numbers of
//     those realizations and of its references, and the bits of referenceErrors.numbers
//   - the detail of a failure, and if that is not empty its realization, and with namedFailure its warning
type format byte

const (
	plateauFormat  format = 1 // only the first sums over the plateau
	layoutFormat   format = 2 // any Layout
	deadlockFormat format = 4 // two more sums over the plateau
	newestFormat          = deadlockFormat
)

const (
	namedFailure  = 1 << 3 // is set for a failure whose warning is not BadRate
	inSpace       = 1 << 4
	hasConditions = 1 << 5
)

var errCorrupt = errors.New("stored counts are corrupt or of an unknown format")

// Unreadable reports whether an error is that of a stored tally or histogram in no format that this version knows.
func Unreadable(err error) bool { return errors.Is(err, errCorrupt) }

func (l *Layout) flags() []*bool { return []*bool{&l.HasPlateau, &l.HasQuorum, &l.DependsOnTime} }

func (e *referenceErrors) numbers() []*float64 {
	all := []*float64{&e.settling[Fluctuation], &e.settling[Band]}
	for i := range e.observed {
		all = append(all, &e.observed[i])
	}
	return all
}

// Encode gives the stored form. Tallies of the same realizations have the same bytes.
func (t *Tally) Encode() []byte {
	w := writer{byte(t.format)}
	if t.format == plateauFormat {
		w.number(t.layout.Options)
		w.sums(t.sums())
		return w
	}
	flags := 0
	for i, set := range t.layout.flags() {
		if *set {
			flags |= 1 << i
		}
	}
	if t.failure != nil && t.failure.Warning != BadRate {
		flags |= namedFailure
	}
	if t.layout.InSpace {
		flags |= inSpace
	}
	if t.layout.Conditions > 0 {
		flags |= hasConditions
	}
	w.number(t.layout.Options, t.layout.Observables, t.layout.Settling, flags)
	if t.layout.Conditions > 0 {
		w.number(t.layout.Conditions)
	}
	if t.layout.Options == 0 {
		w.number(t.layout.States)
	}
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
	if t.failure == nil {
		w.bytes(nil)
		return w
	}
	w.bytes([]byte(t.failure.Detail))
	w.number(t.failure.Realization)
	if flags&namedFailure != 0 {
		w.bytes([]byte(t.failure.Warning))
	}
	return w
}

// DecodeTally reverses Encode.
func DecodeTally(data []byte) (*Tally, error) {
	r := &reader{data: data}
	var t *Tally
	switch f := format(r.number(int(newestFormat))); f {
	case plateauFormat:
		options := r.number(model.MaxOptions)
		t = newTally(Layout{Options: options, Settling: options + 1, HasPlateau: true}, f)
		r.sums(t.sums())
	case layoutFormat, deadlockFormat:
		t = r.tally(f)
	default:
		return nil, errCorrupt
	}
	if r.failed || len(r.data) > 0 {
		return nil, errCorrupt
	}
	return t, nil
}

func (r *reader) tally(f format) *Tally {
	var l Layout
	l.Options = r.number(model.MaxOptions)
	l.Observables = r.number(len(r.data))
	l.Settling = r.number(l.Options + 1)
	flags := r.number(2*hasConditions - 1)
	if flags&hasConditions != 0 {
		l.Conditions = r.number(len(r.data))
	}
	if l.Options == 0 {
		l.States = r.number(model.MaxStates)
	}
	l.InSpace = flags&inSpace != 0
	for i, set := range l.flags() {
		*set = flags>>i&1 != 0
	}
	t := newTally(l, f)
	r.sums(t.sums())
	for _, x := range t.reals() {
		r.real(x)
	}
	for range r.number(len(r.data)) {
		id := steadyStateID{block: r.number(math.MaxInt32), option: r.number(l.Options - 1)}
		stopped := r.number(BlockSize)
		errors := referenceErrors{references: r.number(PilotsInBlock), observed: make([]float64, l.Observables)}
		for _, x := range errors.numbers() {
			*x = math.Float64frombits(r.word())
		}
		t.sharedPlateaus.add(id, stopped, errors)
	}
	if text := r.bytes(); len(text) > 0 {
		t.failure = &Failure{Realization: int(r.word()), Warning: BadRate, Detail: string(text)}
		if flags&namedFailure != 0 {
			t.failure.Warning = Warning(r.bytes())
		}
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
