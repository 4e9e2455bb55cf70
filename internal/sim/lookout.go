package sim

import (
	"math"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// Lookout watches one realization for its conditions. It draws no random number, so conditions change no path. It
// judges them in float64, in which counts and their sums are exact.
//
// Most events leave the counts far from any condition. So the lookout keeps a fence around them, within which interval
// arithmetic has shown that no condition that is still to be met can hold, and judges only counts that have left it.
type Lookout struct {
	*judge
	// Times has, by condition, the first time at which it held, or NaN.
	Times []float64
	// Fence has the counts that need no judging, for each state that a condition names.
	Fence []Range
	// Stopped says that a condition has ended the realization, which was at StopTime.
	Stopped  bool
	StopTime float64

	pending  int // the conditions not met yet
	radius   int // of the fence
	patience int // how many more counts to judge before a fence is tried again
}

// Range is the counts of a state from Low to High, with both ends.
type Range struct{ State, Low, High int }

// judge is the scratch that the lookouts of one simulator share.
type judge struct {
	conditions        *model.Conditions
	size              int
	variables, values []float64
	box, bounds       []expr.Interval
}

// A fence costs several times as much as a judgement, so a narrower one than leastRadius does not pay.
const leastRadius, judgementsBetweenTries = 4, 16

// NewLookouts gives a lookout for each of some lanes, or nil if there are no conditions. Each must be Reset first.
func NewLookouts(conditions *model.Conditions, network *model.Network, lanes int) []Lookout {
	if conditions == nil {
		return nil
	}
	graph, variables := conditions.Graph, len(network.States)+1
	shared := &judge{
		conditions: conditions, size: network.Size,
		variables: make([]float64, variables), values: make([]float64, len(graph.Nodes)),
		box: make([]expr.Interval, variables), bounds: make([]expr.Interval, len(graph.Nodes)),
	}
	lookouts, states := make([]Lookout, lanes), graph.Variables(graph.Outputs...)
	for lane := range lookouts {
		lookouts[lane] = Lookout{judge: shared, Times: make([]float64, conditions.Count())}
		for _, state := range states {
			lookouts[lane].Fence = append(lookouts[lane].Fence, Range{State: state})
		}
	}
	return lookouts
}

// Reset begins a realization with the counts of its states at t = 0.
func (w *Lookout) Reset(counts []int) {
	for i := range w.Times {
		w.Times[i] = math.NaN()
	}
	w.Stopped, w.pending, w.radius, w.patience = false, len(w.Times), 0, 0
	w.Judge(counts, 0)
}

// Pending reports whether some condition is still to be met.
func (w *Lookout) Pending() bool { return w.pending > 0 }

// Outside reports whether some counts have left the fence, and so must be judged.
func (w *Lookout) Outside(counts []int) bool {
	for _, r := range w.Fence {
		if count := counts[r.State]; count < r.Low || count > r.High {
			return true
		}
	}
	return false
}

// Judge takes counts that hold from a time on, and reports whether the realization stops there.
func (w *Lookout) Judge(counts []int, t float64) (stops bool) {
	for _, r := range w.Fence {
		w.variables[r.State] = float64(counts[r.State])
	}
	w.conditions.Graph.Evaluate(w.variables, w.values)
	for i, first := range w.Times {
		if math.IsNaN(first) && w.conditions.Holds(i, w.values) {
			w.Times[i] = t
			w.pending--
			if w.conditions.Stops[i] {
				w.Stopped, w.StopTime = true, t
			}
		}
	}
	w.moveFence(counts)
	return w.Stopped
}

func (w *Lookout) moveFence(counts []int) {
	switch {
	case w.pending == 0 || w.Stopped:
		w.radius = w.size
	case w.patience > 0:
		w.patience--
	default:
		w.radius = min(max(2*w.radius, leastRadius), w.size)
		for w.radius >= leastRadius && !w.isClear(counts) {
			w.radius /= 2
		}
		if w.radius < leastRadius {
			w.radius, w.patience = 0, judgementsBetweenTries
		}
	}
	w.setFence(counts)
}

func (w *Lookout) setFence(counts []int) {
	for i := range w.Fence {
		r := &w.Fence[i]
		r.Low, r.High = max(counts[r.State]-w.radius, 0), min(counts[r.State]+w.radius, w.size)
	}
}

// isClear reports whether no pending condition can hold within the radius of some counts.
func (w *Lookout) isClear(counts []int) bool {
	w.setFence(counts)
	for _, r := range w.Fence {
		w.box[r.State] = expr.Interval{Low: float64(r.Low), High: float64(r.High)}
	}
	w.conditions.Graph.Bound(w.box, w.bounds)
	for i, id := range w.conditions.Graph.Outputs {
		if b := w.bounds[id]; math.IsNaN(w.Times[i]) && (b.Low != 0 || b.High != 0) {
			return false
		}
	}
	return true
}
