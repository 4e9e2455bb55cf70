package exact

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"waggle/internal/master"
	"waggle/internal/method"
)

// format is the first byte of both stored forms of an exact cell. Package measure leaves it unused. A new layout
// needs a new number, and this one must stay readable. The measures go on with:
//
//   - a byte each for the lengths of PLead and PQuorum, a varint for that of Observed, and a byte for each of result.flags
//   - result.numbers, as little-endian float64
//   - the text of a bad rate, if there is one
//
// The distribution goes on with its probabilities in the same form, by population and then by class.
const format = 3

// conditionsFormat is format with one more byte after the first: the length of Reached.
const conditionsFormat = 0x80 | format

const floatBytes = 8

// ErrUnreadable is a stored piece in no format that this version knows.
var ErrUnreadable = errors.New("a stored solution is corrupt or of an unknown format")

// isSolution reports whether a stored tally is a solution.
func isSolution(tally []byte) bool { return len(tally) > 0 && tally[0] == format }

// numbers lists the measures in the order in which they are stored.
func (e *result) numbers() []*float64 {
	d := &e.Decision
	all := []*float64{&e.PBest, &e.FBest, &e.PEmpty, &d.PDecided, &d.PCorrect, &d.Time, &d.TimeSD}
	for option := range e.PLead {
		all = append(all, &e.PLead[option])
	}
	for option := range d.PQuorum {
		all = append(all, &d.PQuorum[option])
	}
	for i := range e.Observed {
		all = append(all, &e.Observed[i].Mean, &e.Observed[i].SD)
	}
	for i := range e.Reached {
		p := &e.Reached[i]
		all = append(all, &p.Probability, &p.Time, &p.TimeSD, &p.Resolved)
	}
	if len(e.Reached) > 0 {
		all = append(all, &d.Resolved)
	}
	return all
}

func (e *result) flags() []*bool { return []*bool{&e.tooLarge, &e.BeyondFloat64, &e.NotFinite} }

func (e *result) encode() []byte {
	data := []byte{format}
	if len(e.Reached) > 0 {
		data = []byte{conditionsFormat, byte(len(e.Reached))}
	}
	data = append(data, byte(len(e.PLead)), byte(len(e.Decision.PQuorum)))
	data = binary.AppendUvarint(data, uint64(len(e.Observed)))
	for _, set := range e.flags() {
		data = append(data, method.Flag(*set))
	}
	for _, x := range e.numbers() {
		data = appendFloat(data, *x)
	}
	return append(data, e.badRate...)
}

func decode(data []byte) (*result, error) {
	const observedStart = 3
	e := new(result)
	if len(data) > 2 && data[0] == conditionsFormat {
		e.Reached, data = make([]master.Passage, data[1]), append([]byte{format}, data[2:]...)
	}
	if !isSolution(data) || len(data) < observedStart {
		return nil, ErrUnreadable
	}
	observed, length := binary.Uvarint(data[observedStart:])
	flagsStart := observedStart + length
	if length <= 0 || observed > uint64(len(data)) || len(data) < flagsStart+len(e.flags()) {
		return nil, ErrUnreadable
	}
	e.PLead = make([]float64, data[1])
	e.Decision.PQuorum = make([]float64, data[2])
	e.Observed = make([]master.Moments, observed)
	data = data[flagsStart:]
	for _, set := range e.flags() {
		*set, data = data[0] != 0, data[1:]
	}
	for _, x := range e.numbers() {
		if len(data) < floatBytes {
			return nil, ErrUnreadable
		}
		*x, data = readFloat(data), data[floatBytes:]
	}
	e.badRate = string(data)
	return e, nil
}

func encodeDistribution(probabilities [][]float64) []byte {
	data := []byte{format}
	for _, p := range slices.Concat(probabilities...) {
		data = appendFloat(data, p)
	}
	return data
}

func decodeDistribution(data []byte, populations, classes int) ([][]float64, error) {
	if !isSolution(data) || len(data) != 1+floatBytes*populations*classes {
		return nil, ErrUnreadable
	}
	var all []float64
	for number := range slices.Chunk(data[1:], floatBytes) {
		all = append(all, readFloat(number))
	}
	return slices.Collect(slices.Chunk(all, classes)), nil
}

func appendFloat(data []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
}

func readFloat(data []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(data)) }
