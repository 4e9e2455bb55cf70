package measure

import (
	"math"
	"slices"
)

// passageSums are sums over realizations about the first time that something holds: a condition, or the quorum.
type passageSums struct {
	met  sum
	time moments // of those that met it
	// overtaken counts the realizations that something else stopped first. No longer run would change them.
	overtaken sum
}

// include takes a realization's first time, which is NaN if it has none.
func (p *passageSums) include(t float64, stopped bool) {
	if math.IsNaN(t) {
		p.overtaken.count(stopped)
		return
	}
	p.met.add(1)
	p.time.add(t)
}

// Passage holds the measures of the first time that something holds. The times are over the realizations that get there.
type Passage struct {
	Share, Time Estimate
	TimeSD      float64
	// Resolved is the share that gets there, among the realizations that nothing else stops first.
	Resolved float64
}

var noPassage = Passage{Share: missing, Time: missing, TimeSD: math.NaN(), Resolved: math.NaN()}

func (p *passageSums) summarize(realizations sum) Passage {
	time := p.time.estimate(p.met)
	return Passage{
		Share: share(p.met, realizations), Time: time, TimeSD: time.Error * math.Sqrt(p.met.float()),
		Resolved: p.met.float() / (realizations.float() - p.overtaken.float()),
	}
}

// isCensored reports whether the runs that were still waiting after the longest wait would move the mean time by more
// than its error. Each would take that wait and then some more. For a wait with an exponential tail, the rest is about
// the spread of the times.
func (p Passage) isCensored(longestWait float64) bool {
	shift := (1 - p.Resolved) * (longestWait + p.TimeSD - p.Time.Value)
	return shift > p.Time.Error
}

// summarizePassage gives the measures of the quorum or of a condition, and adds their warnings.
func (t *Tally) summarizePassage(s *Summary, r Reading, sums *passageSums, longestWait float64) Passage {
	p := sums.summarize(t.count)
	s.warnOnce(sums.met == sum{low: 1} && s.Realizations > 1, SingleDecision)
	s.warnOnce(!r.Rules.IgnoresCensoring && p.isCensored(longestWait), Undecided)
	s.warnOfPassage(p)
	return p
}

func (s *Summary) warnOfPassage(p Passage) {
	s.warnOnce(p.Resolved < minDecidedShare, Undecided)
	s.warnOnce(p.Share.Value == 0 && math.IsNaN(p.Resolved), NeverReached)
}

// summarizeConditions reports whether the time of some condition is the same in every run.
func (t *Tally) summarizeConditions(s *Summary, r Reading) (sameInAll bool) {
	for i := range t.conditions {
		s.Reached[i] = t.summarizePassage(s, r, &t.conditions[i], r.Duration)
		sameInAll = sameInAll || s.Reached[i].Time.Error == 0
	}
	return sameInAll
}

// CompleteExactPassages adds the warnings of the quorum and the conditions that the master equation gave.
func (s *Summary) CompleteExactPassages() {
	for _, p := range s.Passages() {
		s.warnOfPassage(p)
	}
}

// CompleteExactStop is CompleteExact for a swarm that stops at a condition, and so has no long run.
func (s *Summary) CompleteExactStop(r Reading) {
	s.FBest = nearest(r.Attractors.Fractions, math.NaN())
	if r.Rule == Quorum && !math.IsNaN(s.Quorum.PDecided.Value) {
		s.warnOfAttractors(r.Attractors, false)
		s.Warn(differ(r.Attractors.Fractions), SeveralBestFixedPoints)
	}
	s.CompleteExactPassages()
	s.judgeQuorum(r.Rule, 0)
}

// Passages lists the quorum's and then the conditions'.
func (s *Summary) Passages() []Passage { return append([]Passage{s.Quorum.passage()}, s.Reached...) }

// LeastResolved is the passage, among the quorum's and the conditions', that the most runs are still waiting for.
func (s *Summary) LeastResolved() Passage {
	least := s.Quorum.passage()
	for _, p := range s.Reached {
		if p.Resolved < least.Resolved || math.IsNaN(least.Resolved) {
			least = p
		}
	}
	return least
}

func (s *Summary) warnOnce(applies bool, w Warning) {
	s.Warn(applies && !slices.Contains(s.Warnings, w), w)
}
