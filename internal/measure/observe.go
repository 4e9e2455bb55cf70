package measure

import "math"

// Observation follows one observable through one realization's plateau, by Welford's method. The squares are kept in
// units of the largest step so far, so that they neither overflow nor vanish, whatever the observable's size.
type Observation struct {
	instants, mean float64
	scale, squares float64 // Σ(x − mean)² is scale²·squares
}

// See takes in the value at one more instant.
func (o *Observation) See(x float64) {
	o.instants++
	step := x - o.mean
	o.mean += step / o.instants
	if o.instants == 1 || step == 0 {
		return
	}
	if size := math.Abs(step); size > o.scale {
		shrink := o.scale / size
		o.squares *= shrink * shrink
		o.scale = size
	}
	step /= o.scale
	o.squares = float64(o.squares) + step*step*(o.instants-1)/o.instants
}

// defined reports whether every value was finite. One that is not leaves the mean infinite or NaN for good.
func (o Observation) defined() bool { return !math.IsNaN(o.mean) && !math.IsInf(o.mean, 0) }

func (o Observation) value() float64 {
	if !o.defined() {
		return math.NaN()
	}
	return o.mean
}

// observedSums are sums of one observable over realizations.
type observedSums struct {
	means     moments // of each realization's plateau
	variances exact   // within each realization's plateau
	undefined sum     // realizations in which it was not finite, which are in no other sum
}

func (s *observedSums) include(o Observation) {
	if !o.defined() {
		s.undefined.add(1)
		return
	}
	s.means.add(o.mean)
	spread := exactly(o.scale * math.Sqrt(o.squares/o.instants))
	s.variances.add(spread.times(spread))
}

// Observed holds the measures of an observable.
type Observed struct {
	Estimate
	SD float64 // over all the instants of all the realizations
}

func (s *observedSums) summarize(n sum) Observed {
	if s.undefined != (sum{}) {
		return Observed{Estimate: missing, SD: math.NaN()}
	}
	// The variance over all instants is that of the realizations' means, plus the mean variance within one.
	total := scatter(n, &s.means.total, &s.means.total, &s.means.squared)
	total.add(n.exact().times(&s.variances))
	return Observed{Estimate: s.means.estimate(n), SD: total.rootOver(n.float() * n.float())}
}
