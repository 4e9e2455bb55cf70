package measure

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Realizations that use the plateaus of the same few references are not independent, so their scatter understates the
// error of their mean. Let n realizations stop at a steady state that has L references.
//
// The mean of the references is itself off by a standard error e, and so are all n + L together. That is ((n + L)·e)²
// in the variance of the sum, of which the scatter of single realizations shows only (n + L)·L·e². And as only a share
// p of the realizations come to this steady state, its references are used unequally, which gives n·(1 − p)·L·e² more.
// So n·(n + (2 − p)·L)·e² must be added.

// Realizations come in blocks, and the references of a block are among its first ones, the pilots.
const (
	BlockSize     = 1 << 14
	PilotsInBlock = 128
)

// referenceErrors is e for each measure that differs between the references of a steady state.
type referenceErrors struct {
	references int
	settling   ByRule[float64] // in bins, summed over the populations
	observed   []float64
}

// SteadyState is what a tally must know of a steady state at which realizations stop.
type SteadyState struct {
	id     steadyStateID
	errors referenceErrors
}

// Reference holds the measures that depend on which reference a realization is given.
type Reference struct {
	SettlingBins ByRule[float64] // the mean, when the same realizations are judged against this reference's plateau
	Observed     []Observation
}

// NewSteadyState finds how much the choice of a reference matters, at the steady state where an option leads.
func NewSteadyState(block, option int, references []Reference) *SteadyState {
	var n sum
	var settling ByRule[moments]
	observed := make([]observedSums, len(references[0].Observed))
	for _, r := range references {
		n.add(1)
		for rule, bins := range r.SettlingBins {
			settling[rule].add(bins)
		}
		for i, seen := range r.Observed {
			observed[i].include(seen)
		}
	}
	errors := referenceErrors{references: len(references)}
	for rule := range settling {
		errors.settling[rule] = settling[rule].estimate(n).Error
	}
	for i := range observed {
		errors.observed = append(errors.observed, observed[i].means.estimate(n).Error)
	}
	return &SteadyState{id: steadyStateID{block: block, option: option}, errors: errors}
}

// sharedPlateaus counts the realizations that stopped at each steady state.
type sharedPlateaus map[steadyStateID]*sharing

type steadyStateID struct{ block, option int }

type sharing struct {
	stopped int
	errors  referenceErrors
}

func (l *sharedPlateaus) add(id steadyStateID, stopped int, errors referenceErrors) {
	if *l == nil {
		*l = sharedPlateaus{}
	}
	if (*l)[id] == nil {
		(*l)[id] = &sharing{errors: errors}
	}
	(*l)[id].stopped += stopped
}

func (l sharedPlateaus) sorted() []steadyStateID {
	return slices.SortedFunc(maps.Keys(l), func(a, b steadyStateID) int {
		return cmp.Or(a.block-b.block, a.option-b.option)
	})
}

// added is the standard error that sharing plateaus adds to the mean of a measure over so many realizations.
func (l sharedPlateaus) added(realizations float64, errorOf func(referenceErrors) float64) (total float64) {
	for _, id := range l.sorted() {
		n, references := l[id].stopped, l[id].errors.references
		weight := float64(n) * (float64(n) + float64(float64(references*(2*PilotsInBlock-references))/PilotsInBlock))
		total = inQuadrature(total, math.Sqrt(weight)/realizations*errorOf(l[id].errors))
	}
	return total
}

// inQuadrature is √(a² + b²) for a, b ≥ 0. Unlike math.Hypot, it has the same bits on every CPU.
func inQuadrature(a, b float64) float64 {
	larger := max(a, b)
	if larger == 0 {
		return 0
	}
	ratio := min(a, b) / larger
	return larger * math.Sqrt(1+float64(ratio*ratio))
}
