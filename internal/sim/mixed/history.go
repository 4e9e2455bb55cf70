package mixed

import (
	"math"
	"math/bits"
	"unsafe"
)

// history lets each lane cross the edges of bins by itself. It keeps what a lane's rows held at each edge, and puts
// that back for all lanes at once, a bin at a time, when the last of them has come through.
type history struct {
	live  []*Row // the engine's own rows
	areas []*Row // those of them that start each bin at 0
	kept  []Row  // by bin, and then as live

	bins      int
	bin       [Lanes]int // which of them each lane is in
	inLastBin uint64
}

// historyBytes caps a history. It holds 2048 bins of two options.
const historyBytes = 2 << 20

// track adds the row of a count and, unless it is nil, that of its area.
func (h *history) track(count, area *Row) {
	if h.live = append(h.live, count); area != nil {
		h.live, h.areas = append(h.live, area), append(h.areas, area)
	}
}

func (h *history) mostBins() int {
	return max(1, historyBytes/int(unsafe.Sizeof(Row{}))/max(1, len(h.live)))
}

// begin puts every lane in the first of some bins. A single bin stays in the engine's rows, and nothing is kept.
func (h *history) begin(bins int) {
	clear(h.bin[:])
	if h.bins, h.inLastBin = bins, math.MaxUint64; bins == 1 {
		return
	}
	if h.inLastBin = 0; len(h.kept) < bins*len(h.live) {
		h.kept = make([]Row, bins*len(h.live))
	}
}

// cross keeps the bins that some lanes have finished, and moves each to its next.
func (h *history) cross(l *lanes, crossing uint64) {
	live := h.live
	for ; crossing != 0; crossing &= crossing - 1 {
		lane := bits.TrailingZeros64(crossing) & (Lanes - 1) // The mask spares the bounds checks.
		kept := h.kept[h.bin[lane]*len(live):][:len(live)]
		for i, row := range live {
			kept[i][lane] = row[lane]
		}
		for _, row := range h.areas {
			row[lane] = 0
		}
		l.bin[lane]++
		if h.bin[lane]++; h.bin[lane] == h.bins-1 {
			h.inLastBin |= 1 << lane
		}
	}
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
	if h.bins > 1 {
		for i, row := range h.live {
			h.kept[(h.bins-1)*len(h.live)+i] = *row
		}
	}
}

// recall puts a bin back in the engine's rows. They mean nothing in lanes that have not run, until the last bin.
func (h *history) recall(bin int) {
	if h.bins > 1 {
		for i, row := range h.live {
			*row = h.kept[bin*len(h.live)+i]
		}
	}
}
