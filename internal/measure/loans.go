package measure

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Realizations that borrow from the same few lenders are not independent. The mean of L lenders is itself off by a
// standard error e, and so are they and their n borrowers together. That is ((n + L)·e)² in the variance of the sum,
// of which the scatter of single realizations shows only (n + L)·L·e². And as only a share p of the realizations come
// to a home, its lenders are used unequally, which gives n·(1 − p)·L·e² more. So n·(n + (2 − p)·L)·e² must be added.

// lenderErrors is e for each measure that differs between the lenders of a home.
type lenderErrors struct {
	lenders  int
	settling byRule[float64] // in bins, summed over the populations
	observed []float64
}

// errorsOf finds how much the choice of a lender matters. For the settling times, it judges the same arrivals against
// each lender in turn.
func (e *Ensemble) errorsOf(lenders []*lender) (errors lenderErrors) {
	t, arrivals := lenders[len(lenders)/2].trace, uint64(0) // the trace that has the most of them, or nearly
	for _, l := range lenders {
		if l.trace == t {
			arrivals |= 1 << l.lane
		}
	}
	errors.lenders = len(lenders)
	var n sum
	var settling byRule[moments]
	observed := make([]observedSums, e.layout.observables)
	for _, l := range lenders {
		n.add(1)
		for rule, bins := range t.meanSettling(e.watch, arrivals, l.targets) {
			settling[rule].add(bins)
		}
		for i, seen := range l.observed {
			observed[i].include(seen)
		}
	}
	for rule := range settling {
		errors.settling[rule] = settling[rule].estimate(n).Error
	}
	for i := range observed {
		errors.observed = append(errors.observed, observed[i].means.estimate(n).Error)
	}
	return errors
}

// loans counts the borrowers of each home.
type loans map[homeID]*loan

type homeID struct{ block, option int }

type loan struct {
	borrowers int
	errors    lenderErrors
}

func (l *loans) add(id homeID, borrowers int, errors lenderErrors) {
	if *l == nil {
		*l = loans{}
	}
	if (*l)[id] == nil {
		(*l)[id] = &loan{errors: errors}
	}
	(*l)[id].borrowers += borrowers
}

func (l loans) sorted() []homeID {
	return slices.SortedFunc(maps.Keys(l), func(a, b homeID) int { return cmp.Or(a.block-b.block, a.option-b.option) })
}

// added is the standard error that the loans add to the mean of a measure over so many realizations.
func (l loans) added(realizations float64, errorOf func(lenderErrors) float64) (total float64) {
	for _, id := range l.sorted() {
		n, lenders := l[id].borrowers, l[id].errors.lenders
		weight := float64(n) * (float64(n) + float64(float64(lenders*(2*pilotsInBlock-lenders))/pilotsInBlock))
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
