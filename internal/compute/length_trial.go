package compute

import (
	"math"
	"slices"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// trial is what the pilots of one length showed.
type trial struct {
	cell design.Cell
	measure.Summary
	broke bool // a realization failed, as at a bad rate
}

func (t trial) has(w measure.Warning) bool { return slices.Contains(t.Warnings, w) }

// outlook says whether a trial was long enough and, if not, how likely a longer one is to help.
type outlook int

const (
	sufficient outlook = iota
	deciding           // some runs have decided, and more are coming
	settling           // runs are still on their way
	restless           // runs settle late, and change their mind
	lingering          // runs wait where they are not expected to stay
	blind              // some runs have not decided, and nothing shows that they will
	outlooks
)

// outlook also gives the t_max to try next or, for a trial that was long enough, the one that is needed.
func (t trial) outlook() (tMax float64, o outlook) {
	const nextRung, twoRungs, threeRungs = 2, 4, 10
	now, decided := t.cell.TMax, t.LeastResolved().Resolved // which is NaN with no quorum or condition
	// Under "until": "quorum" the plateau matters only while no run has decided.
	hasPlateau := t.cell.Traits.HasPlateau || decided == 0
	late := hasPlateau && (t.LateShare > 1.0/Pilots || t.has(measure.TMaxTooShort) || t.settlingTime() > 2.5*now)
	switch {
	case decided > 0 && decided < 1 && !(t.decidingTime(20) < now):
		// If the wait is exponential, one run in a thousand is left after this multiple of it.
		return now * min(threeRungs, max(nextRung, math.Log(1e-3)/math.Log1p(-decided))), deciding
	case late && (t.has(measure.Switching) || t.has(measure.ChangesMind)):
		return nextRung * now, restless
	case late && t.LateShare > 0.25:
		return twoRungs * now, settling
	case late:
		return nextRung * now, settling
	case hasPlateau && t.Relaxation > 0 && !math.IsInf(t.Relaxation, 1):
		return max(nextRung*now, min(100*now, 8*t.Relaxation)), lingering
	case hasPlateau && t.has(measure.Deadlock) && t.has(measure.FarFromFixedPoint),
		hasPlateau && t.has(measure.SwarmEmpty) && t.cell.StartsUncommitted() && !t.has(measure.ChangesMind):
		return twoRungs * now, lingering
	case decided == 0 && math.IsNaN(t.LateShare): // the next trial will show whether runs are on their way
		return nextRung * now, lingering
	case decided < 1:
		return threeRungs * now, blind
	}
	return t.neededTime(), sufficient
}

// settlingTime is a t_max whose plateau begins after all but about one run in a thousand have settled, even if their
// times have an exponential tail. It is NaN if the trial had no plateau.
func (t trial) settlingTime() float64 {
	mean, spread := t.TSS.Value, t.TSS.Error*math.Sqrt(Pilots)
	if !t.cell.HasOptions() {
		// A mean over many runs shows what is left of the approach long after one run's noise has hidden it.
		const margin = 3
		mean, spread = margin*mean, margin*spread
	}
	return max(4*mean, (mean+6*spread)/max(1-t.cell.Plateau, 0.05))
}

// decidingTime is so many standard deviations after the mean time of a decision. It is NaN unless two runs decided.
func (t trial) decidingTime(deviations float64) float64 {
	return t.timeFor(t.LeastResolved(), deviations)
}

func (t trial) timeFor(p measure.Passage, deviations float64) float64 {
	return quorumAfter(t.cell) + max(2*p.Time.Value, p.Time.Value+deviations*p.TimeSD)
}

// neededTime is the t_max that the runs which settled or decided call for, or 0. Ten deviations of an exponential wait
// leave so few undecided that the mean of a million runs moves by less than its error.
func (t trial) neededTime() (needed float64) {
	deviations := 20.0 // with no plateau, a longer run costs nothing
	if t.cell.Traits.HasPlateau {
		needed, deviations = orZero(t.settlingTime()), 10
	}
	for _, p := range t.Passages() {
		needed = max(needed, orZero(t.timeFor(p, deviations)))
	}
	return needed
}

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

// measuresSettling reports whether the cell's results have a t_ss.
func (t trial) measuresSettling() bool { return t.cell.Traits.HasPlateau && t.cell.HasOptions() }

// isCoarse reports whether the bins were too wide to tell the settling time.
func (t trial) isCoarse() bool {
	return t.measuresSettling() && t.TSS.Value > 0 && t.TSS.Value < resolvingBins*t.cell.BinWidth
}

// lengthFor gives a run of at least a duration, in bins that resolve the time that the trial measured.
func (t trial) lengthFor(duration float64) spec.Length {
	l := withinLimits(t.cell, spec.Length{TMax: rungAbove(duration)})
	l.BinWidth = rungBelow(l.TMax / trialBins)
	switch {
	case !t.measuresSettling(): // the bins then only draw the time course, and sample the plateau
		l.BinWidth = rungBelow(l.TMax / 500)
	case t.TSS.Value > 0 && t.LateShare <= 0.25:
		l.BinWidth = min(l.BinWidth, rungBelow(t.TSS.Value/binsInTime))
	}
	return withinLimits(t.cell, l)
}
