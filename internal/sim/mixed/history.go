package mixed

import (
	"math"
	"unsafe"
)

// history lets each lane cross the edges of bins by itself. It keeps what a lane's rows held at each edge, and puts
// that back for all lanes at once, a bin at a time, when the last of them has come through.
type history struct {
	counts, areas []*Row // the engine's own. An area starts each bin at 0.
	kept          []Row  // by bin, the counts and then the areas

	bins      int
	bin       [Lanes]int // which of them each lane is in
	inLastBin uint64
}

// historyBytes caps a history. It holds 2048 bins of two options.
const historyBytes = 2 << 20

func (h *history) rows() int { return len(h.counts) + len(h.areas) }

func (h *history) mostBins() int {
	return max(1, historyBytes/int(unsafe.Sizeof(Row{}))/max(1, h.rows()))
}

// begin puts every lane in the first of some bins. A single bin stays in the engine's rows, and nothing is kept.
func (h *history) begin(bins int) {
	clear(h.bin[:])
	if h.bins, h.inLastBin = bins, math.MaxUint64; bins == 1 {
		return
	}
	if h.inLastBin = 0; len(h.kept) < bins*h.rows() {
		h.kept = make([]Row, bins*h.rows())
	}
}

// cross keeps the bin that a lane has finished, and moves it to the next.
func (h *history) cross(lane int) {
	lane &= Lanes - 1 // which spares the bounds checks
	bin := h.bin[lane]
	if h.bin[lane]++; bin+2 == h.bins {
		h.inLastBin |= 1 << lane
	}
	counts, areas := h.of(bin)
	for i, row := range h.counts {
		counts[i][lane] = row[lane]
	}
	for i, row := range h.areas {
		areas[i][lane], row[lane] = row[lane], 0
	}
}

func (h *history) of(bin int) (counts, areas []Row) {
	kept := h.kept[bin*h.rows():]
	return kept[:len(h.counts)], kept[len(h.counts):][:len(h.areas)]
}

// stopAfter lets no lane go beyond a bin.
func (h *history) stopAfter(bin int) {
	h.bins = min(h.bins, bin+1)
	for lane, at := range &h.bin {
		if at >= bin {
			h.inLastBin |= 1 << lane
		}
	}
}

// end keeps the last bin of every lane.
func (h *history) end() {
	h.exchange(h.bins-1, func(own, kept *Row) { *kept = *own })
}

// recall puts a bin back in the engine's rows. They mean nothing in lanes that have not run, until the last bin.
func (h *history) recall(bin int) {
	h.exchange(bin, func(own, kept *Row) { *own = *kept })
}

func (h *history) exchange(bin int, move func(own, kept *Row)) {
	if h.bins == 1 {
		return
	}
	counts, areas := h.of(bin)
	for i, row := range h.counts {
		move(row, &counts[i])
	}
	for i, row := range h.areas {
		move(row, &areas[i])
	}
}
