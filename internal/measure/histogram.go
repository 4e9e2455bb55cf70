package measure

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

// RecordCounts adds each count of one population to the histogram of the same index. All are of one cell.
func RecordCounts(histograms []*Histogram, population int, counts []float32) {
	first, perClass := population*histograms[0].classes, 1/float64(histograms[0].width)
	counts = counts[:len(histograms)]
	for i, h := range histograms {
		h.seen[first+int((float64(counts[i])+0.5)*perClass)]++
	}
}

// SparseHistogram is the histogram of one realization, without its empty classes.
type SparseHistogram struct{ places, seen []uint32 }

// Sparse copies the histogram of one realization into little memory.
func (h *Histogram) Sparse() *SparseHistogram {
	p := new(SparseHistogram)
	for place, n := range h.seen {
		if n > 0 {
			p.places, p.seen = append(p.places, uint32(place)), append(p.seen, uint32(n))
		}
	}
	return p
}

// Include adds a histogram of the same cell so many times.
func (h *Histogram) Include(p *SparseHistogram, times uint64) {
	for i, place := range p.places {
		h.seen[place] += uint64(p.seen[i]) * times
	}
}

// Distribution returns each class's central fraction and its probability for one population, where 0 is the
// uncommitted. Both are empty if nothing was counted.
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

// histogramFormat is followed, for each class that is not empty, by its distance from the previous such class and by
// its count.
const histogramFormat = 1

// Encode gives the stored form.
func (h *Histogram) Encode() []byte {
	w, previous := writer{histogramFormat}, 0
	for i, n := range h.seen {
		if n > 0 {
			w.number(i - previous)
			w.word(n)
			previous = i
		}
	}
	return w
}

// AddEncoded includes a stored histogram of the same cell.
func (h *Histogram) AddEncoded(data []byte) error {
	r := &reader{data: data}
	if r.word() != histogramFormat {
		r.fail()
	}
	for at := 0; len(r.data) > 0; {
		at += r.number(len(h.seen) - 1 - at)
		h.seen[at] += r.word()
	}
	if r.failed {
		return errCorrupt
	}
	return nil
}
