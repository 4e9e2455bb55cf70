package mixed

import (
	"math"

	"waggle/internal/expr"
	"waggle/internal/model"
	"waggle/internal/sim/mixed/compile"
)

// window is a part of a bin, with bounds on the signals over it.
type window struct {
	end      float64 // as a share of the bin
	signals  []expr.Interval
	admitted bool    // the program holds for these bounds
	least    float32 // the ceiling at which an event in the window is too rare for float32
}

// windows cuts bins where rates change fast. The cuts depend on the process and the bin alone, so all lanes share them.
type windows struct {
	program  *compile.Program
	rates    *expr.Graph
	binWidth float64

	first  []window   // those of every bin if there are no signals
	cache  [][]window // by bin
	cached int        // bounds

	probe, bounds []expr.Interval
}

func newWindows(program *compile.Program, network *model.Network, binWidth float64) *windows {
	w := &windows{program: program, rates: network.Rates(), binWidth: binWidth}
	w.bounds = make([]expr.Interval, max(len(w.rates.Nodes), len(program.Time.Nodes)))
	for range len(network.States) + 1 {
		w.probe = append(w.probe, expr.Point(float64(network.Size)/float64(len(network.States))))
	}
	w.first = w.cut(nil, 0, 0, 1)
	return w
}

// of returns the windows of a bin, in order.
func (w *windows) of(bin int) []window {
	const mostCached = 1 << 16 // a few megabytes
	if len(w.program.Signals) == 0 {
		return w.first
	}
	if bin >= len(w.cache) {
		w.cache = append(w.cache, make([][]window, bin+1-len(w.cache))...)
	}
	if w.cache[bin] == nil {
		parts := w.cut(nil, bin, 0, 1)
		if w.cached += len(parts) * len(w.program.Signals); w.cached > mostCached {
			clear(w.cache)
			w.cached = 0
		}
		w.cache[bin] = parts
	}
	return w.cache[bin]
}

// cut appends the windows of a part of a bin.
func (w *windows) cut(parts []window, bin int, from, to float64) []window {
	const shortest = 0x1p-10
	times := expr.Interval{Low: (float64(bin) + from) * w.binWidth, High: (float64(bin) + to) * w.binWidth}
	whole, flat := window{end: to, admitted: true, least: float32(rarestEvent / (to - from))}, true
	w.program.Time.Bound([]expr.Interval{times}, w.bounds)
	for i, id := range w.program.Time.Outputs {
		bounds, ok := w.program.Signals[i].Admit(w.bounds[id])
		whole.signals = append(whole.signals, bounds)
		whole.admitted, flat = whole.admitted && ok, flat && w.bounds[id].IsPoint()
	}
	if flat || to-from <= shortest || !w.worthHalving(times, float64((to-from)*w.binWidth)) {
		return append(parts, whole)
	}
	middle := float64((from + to) / 2)
	return w.cut(w.cut(parts, bin, from, middle), bin, middle, to)
}

// worthHalving guesses from a swarm with equal counts. Halving saves half the doubts, at some sixty events each, and
// costs the time that lanes wait for each other at one more edge, which grows as the root of the events.
func (w *windows) worthHalving(times expr.Interval, duration float64) bool {
	w.probe[len(w.probe)-1] = times
	w.rates.Bound(w.probe, w.bounds)
	var sure, doubtful float64
	for _, id := range w.rates.Outputs {
		if rate := w.bounds[id]; rate.High <= math.MaxFloat64 {
			sure += max(rate.Low, 0)
			doubtful += max(rate.High, 0) - max(rate.Low, 0)
		}
	}
	return 30*doubtful*duration > 8+math.Sqrt(sure*duration)
}
