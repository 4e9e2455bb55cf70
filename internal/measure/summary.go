package measure

import (
	"math"
	"slices"

	"waggle/internal/engine"
	"waggle/internal/model"
)

// Estimate is a value with its standard error. Either is NaN where it does not exist.
type Estimate struct{ Value, Error float64 }

var missing = Estimate{Value: math.NaN(), Error: math.NaN()}

// Summary holds the measures of a cell. A number that does not exist is NaN, and a warning says why, unless the spec
// does not ask for it.
type Summary struct {
	Realizations              int
	FBest, FBestSim           float64
	PLead                     []float64
	PBest, TSS, Psi, Chi      Estimate
	SwitchingShare, LateShare float64
	Quorum                    QuorumSummary
	Reached                   []Passage // by condition
	Observed                  []Observed
	Structure                 StructureSummary
	// Relaxation is how slow the mean field is, where that explains far_from_fixed_point. It is 0 elsewhere.
	Relaxation float64
	Warnings   []Warning
	Detail     string // the particulars of a Failure or of far_from_fixed_point
}

// Attractors are what the mean field contributes to a cell: the leading fraction of each stable fixed point where a
// best option leads or ties.
type Attractors struct {
	Fractions  []float64
	Incomplete bool
	// Relaxation holds, for each of the Fractions, the time in which the slowest disturbance of its point falls by a
	// factor e: 1/|λ| for the eigenvalue λ nearest to 0. It is nil for what an earlier engine stored.
	Relaxation []float64
}

// Reading is what a summary needs beside its tally.
type Reading struct {
	Settings
	Rules                engine.Rules // of the sweep's engine
	Rule                 Rule
	QuorumAfter          float64 // the time from which the quorum counts
	Options, Observables int
	Conditions           int
	ObservesStates       bool // as in Traits
	Attractors           Attractors
	// Network builds the cell's swarm, which only a row that may be far from its fixed point needs. If it is nil, that
	// is not checked.
	Network func() *model.Network
}

// Blank is a summary with no values.
func (r Reading) Blank() Summary {
	none := func() []float64 { return slices.Repeat([]float64{math.NaN()}, r.Options) }
	return Summary{
		FBest:          math.NaN(),
		FBestSim:       math.NaN(),
		PLead:          none(),
		PBest:          missing,
		TSS:            missing,
		Psi:            missing,
		Chi:            missing,
		SwitchingShare: math.NaN(),
		LateShare:      math.NaN(),
		Structure:      noStructure,
		Quorum: QuorumSummary{
			PDecided: missing, PCorrect: missing, Time: missing, TimeSD: math.NaN(), PQuorum: none(), Resolved: math.NaN(),
		},
		Reached:  slices.Repeat([]Passage{noPassage}, r.Conditions),
		Observed: slices.Repeat([]Observed{{Estimate: missing, SD: math.NaN()}}, r.Observables),
	}
}

// Summarize computes every measure but χ.
func (t *Tally) Summarize(r Reading) Summary {
	s := r.Blank()
	s.Realizations = t.Count()
	if s.Warn(s.Realizations == 0, NotRun) {
		return s
	}
	if t.failure != nil {
		s.Warnings, s.Detail = []Warning{t.failure.Warning}, t.failure.Detail
		return s
	}
	s.FBest = nearest(r.Attractors.Fractions, math.NaN())
	switch {
	case t.layout.States > 0:
		t.summarizeStates(&s, r)
	case t.layout.HasPlateau:
		t.summarizePlateau(&s, r)
	case r.Rule == Quorum && t.layout.HasQuorum && !s.Warn(t.layout.InSpace, NoPlateau):
		s.warnOfAttractors(r.Attractors, t.layout.DependsOnTime)
		s.Warn(differ(r.Attractors.Fractions), SeveralBestFixedPoints)
	}
	s.Warn(s.Realizations == 1, SingleRealization)
	if t.layout.HasQuorum {
		t.summarizeQuorum(&s, r)
	}
	if t.layout.InSpace {
		s.Structure = t.space.summarize(t.count)
		t.addErrorOfFBest(&s, r.Rule)
	}
	sameInAll, notFinite := t.summarizeConditions(&s, r) || s.Quorum.Time.Error == 0, false
	for i := range t.observed {
		o := t.observed[i].summarize(t.count)
		shared := t.sharedPlateaus.added(t.count.float(), func(e referenceErrors) float64 { return e.observed[i] })
		o.Error = inQuadrature(o.Error, shared)
		s.Observed[i] = o
		// A state that no transition changes, as a zealot's, has no rare run to allow for.
		sameInAll = sameInAll || o.Error == 0 && (!r.ObservesStates || r.Network().Changes(i))
		notFinite = notFinite || math.IsNaN(o.Value)
	}
	s.Warn(notFinite, ObservedNotFinite)
	s.Warn(sameInAll, NoSpread)
	return s
}

// CompleteExact adds f_best, the warnings and, by the quorum, ψ to the measures that the master equation gave.
// emptyShare is the probability that nobody is committed.
func (s *Summary) CompleteExact(r Reading, emptyShare float64) {
	if r.Options == 0 {
		s.CompleteExactPassages()
		return
	}
	s.FBest = nearest(r.Attractors.Fractions, s.FBestSim)
	s.warnOfAttractors(r.Attractors, false)
	s.Warn(s.PBest.Value == 0, BestNeverLeads)
	s.Warn(emptyShare > maxEmptyShare, SwarmEmpty)
	s.warnIfFarFromFixedPoint(r, 0, math.Inf(1))
	s.CompleteExactPassages()
	s.judgeQuorum(r.Rule, 0)
}

// judgeQuorum gives ψ under the quorum rule. It takes the covariance of the estimates of p_correct and t_quorum.
func (s *Summary) judgeQuorum(rule Rule, covariance float64) {
	q := &s.Quorum
	if rule == Quorum && !s.Warn(q.Time.Value == 0, ZeroQuorumTime) {
		pVariance, tVariance := q.PCorrect.Error*q.PCorrect.Error, q.Time.Error*q.Time.Error
		if q.Time.Error == 0 && q.PCorrect.Error == 0 { // so that an exact time of 10²⁰⁰ need not be squared
			s.Psi = Estimate{Value: s.FBest * q.PCorrect.Value / q.Time.Value, Error: 0 * s.FBest}
			return
		}
		s.Psi = performance(s.FBest, q.PCorrect.Value, q.Time.Value, pVariance, tVariance, covariance)
	}
}

// performance is ψ = f·p/t. By the delta method, the variance of p/t is (var p − 2·(p/t)·cov + (p/t)²·var t) / t².
func performance(f, p, t, pVariance, tVariance, covariance float64) Estimate {
	ratio := p / t
	variance := float64(pVariance) - float64(2*ratio*covariance) + float64(ratio*ratio*tVariance)
	return Estimate{Value: f * ratio, Error: f * math.Sqrt(max(0, variance)) / t}
}

// warnOfAttractors says why f_best is missing, if it is.
func (s *Summary) warnOfAttractors(a Attractors, dependsOnTime bool) {
	if !s.Warn(dependsOnTime, RatesDependOnTime) {
		s.Warn(len(a.Fractions) == 0, NoBestFixedPoint)
	}
}

// nearest returns the candidate closest to target, or the largest if target is NaN.
func nearest(candidates []float64, target float64) float64 {
	if len(candidates) == 0 {
		return math.NaN()
	}
	found := slices.Max(candidates)
	for _, c := range candidates {
		if math.Abs(c-target) < math.Abs(found-target) {
			found = c
		}
	}
	return found
}

// differ tells different fractions from the mirror images that equal options give.
func differ(fractions []float64) bool {
	return len(fractions) > 1 && slices.Max(fractions)-slices.Min(fractions) > 1e-6
}

// Warn adds a warning if it applies, and reports whether it does.
func (s *Summary) Warn(applies bool, w Warning) bool {
	if applies {
		s.Warnings = append(s.Warnings, w)
	}
	return applies
}
