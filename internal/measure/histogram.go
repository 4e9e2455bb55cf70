package measure

import (
	"encoding/binary"

	"waggle/internal/ssa"
)

// maxClasses gives a swarm of up to 200 agents one class for each count.
const maxClasses = 201

// Histogram counts each population's size at the ends of the plateau's bins.
type Histogram struct {
	size           int
	width, classes int      // each class holds width counts, the last perhaps fewer
	seen           []uint64 // by population, then class
}

// NewHistogram returns an empty histogram for a swarm.
func NewHistogram(size, options int) *Histogram {
	width := size/maxClasses + 1
	classes := size/width + 1
	return &Histogram{size: size, width: width, classes: classes, seen: make([]uint64, (options+1)*classes)}
}

func (h *Histogram) record(s *ssa.Simulator, lanes int) {
	var committed ssa.Row
	perClass := 1 / float64(h.width)
	class := func(count float32) int { return int((float64(count) + 0.5) * perClass) }
	for option := range len(h.seen)/h.classes - 1 {
		seen := h.seen[(option+1)*h.classes:]
		for lane, count := range s.Counts(option)[:lanes] {
			seen[class(count)]++
			committed[lane] += count
		}
	}
	for _, count := range committed[:lanes] {
		h.seen[class(float32(h.size)-count)]++
	}
}

// Distribution returns each class's central fraction and its probability for one
// population, where 0 is the uncommitted. Both are empty if nothing was counted.
func (h *Histogram) Distribution(population int) (fractions, probabilities []float64) {
	seen := h.seen[population*h.classes:][:h.classes]
	var total uint64
	for _, n := range seen {
		total += n
	}
	if total == 0 {
		return nil, nil
	}
	for class, n := range seen {
		first := class * h.width
		last := min(first+h.width-1, h.size)
		fractions = append(fractions, float64(first+last)/float64(2*h.size))
		probabilities = append(probabilities, float64(n)/float64(total))
	}
	return fractions, probabilities
}

// Encode gives the stored form: the format, then for each class that is not empty
// two varints, its distance from the previous such class and its count.
func (h *Histogram) Encode() []byte {
	data, previous := []byte{storedFormat}, 0
	for i, n := range h.seen {
		if n > 0 {
			data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(i-previous)), n)
			previous = i
		}
	}
	return data
}

// AddEncoded includes a stored histogram of the same cell.
func (h *Histogram) AddEncoded(data []byte) error {
	numbers, err := decodeVarints(data)
	if err != nil || len(numbers)%2 != 0 {
		return errCorrupt
	}
	for at := uint64(0); len(numbers) > 0; numbers = numbers[2:] {
		if at += numbers[0]; at >= uint64(len(h.seen)) {
			return errCorrupt
		}
		h.seen[at] += numbers[1]
	}
	return nil
}
