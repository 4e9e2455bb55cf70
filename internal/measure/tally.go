package measure

import (
	"cmp"

	"waggle/internal/engine"
)

// Tally holds sums over realizations. All are exact, so no grouping or order of the realizations can change a result.
type Tally struct {
	layout     Layout
	format     format // says which sums it has
	count      sum
	plateau    plateauSums
	quorum     quorumSums
	space      spaceSums
	conditions []passageSums
	drift      []driftSums // by state
	// observed has an entry for each observable.
	observed       []observedSums
	sharedPlateaus sharedPlateaus
	// failure, if not nil, makes all the sums but count meaningless.
	failure *Failure
}

// Layout is what all the tallies of a cell have in common.
type Layout struct {
	Options, Observables int
	Conditions           int
	Settling             int // the number of populations that t_ss is the mean of
	States               int // whose drift is tested; 0 unless the model has no options
	HasPlateau           bool
	HasQuorum            bool
	DependsOnTime        bool
	InSpace              bool
}

// plateauSums are sums over whole runs, in bins.
type plateauSums struct {
	switching, late sum // realizations
	// best is over the number of plateau bins that a best option leads.
	best, bestSquared sum
	// bestFraction is over the leader's fraction in those bins, in units of 2⁻³².
	bestFraction sum
	// settling is over the sum of the populations' settling bins.
	settling ByRule[struct{ total, squared, timesBest sum }]
	leads    []sum // plateau bins led, by option

	// changed counts the realizations that changed their mind, and changedSettling is their part of settling's total.
	changed         sum
	changedSettling ByRule[sum]
	// empty counts the plateau bins at whose end nobody is committed.
	empty sum

	// deadlocked counts the realizations whose plateau is mostly a deadlock.
	deadlocked sum
	// bestSquares is like bestFraction, over the square of the leader's fraction.
	bestSquares sum
}

// Failure is a realization that could not go on, so that its cell has no values.
type Failure struct {
	Realization int
	Warning     Warning
	Detail      string // not empty
}

// NewTally returns a tally of no realizations. The zero Tally serves only to Add others to.
func NewTally(l Layout, r engine.Rules) *Tally {
	return newTally(l, cmp.Or(format(r.TallyFormat), newestFormat))
}

func newTally(l Layout, f format) *Tally {
	t := &Tally{layout: l, format: f, observed: make([]observedSums, l.Observables)}
	t.conditions, t.drift = make([]passageSums, l.Conditions), make([]driftSums, l.States)
	if l.HasPlateau {
		t.plateau.leads = make([]sum, l.Options)
	}
	if l.HasQuorum {
		t.quorum.chose = make([]sum, l.Options)
	}
	return t
}

// Include adds one realization.
func (t *Tally) Include(o *Outcome) {
	t.count.add(1)
	if t.layout.HasPlateau {
		t.plateau.include(o)
	}
	if t.layout.HasQuorum {
		t.quorum.include(o)
	}
	for i, time := range o.Reached {
		t.conditions[i].include(time, o.Stopped)
	}
	if t.layout.InSpace {
		t.space.include(o)
	}
	for i, d := range o.Drifts {
		t.drift[i].include(d)
	}
	for i, seen := range o.Observed {
		t.observed[i].include(seen)
	}
	if steady := o.SteadyState; steady != nil {
		t.sharedPlateaus.add(steady.id, 1, steady.errors)
	}
}

// IncludeFailed adds realizations that have no outcomes, because one of them, or an earlier one, failed.
func (t *Tally) IncludeFailed(count int, f Failure) {
	t.count.add(uint64(count))
	t.noteFailure(&f)
}

// noteFailure keeps the failure of the lowest realization, which does not depend on the order of the tallies.
func (t *Tally) noteFailure(f *Failure) {
	if f != nil && (t.failure == nil || f.Realization < t.failure.Realization) {
		t.failure = f
	}
}

func (p *plateauSums) include(o *Outcome) {
	for option := range p.leads {
		p.leads[option].add(o.LeadBins[option])
	}
	p.best.add(o.BestBins)
	p.bestSquared.add(o.BestBins * o.BestBins)
	p.bestFraction.add(uint64(float64(o.BestFraction*0x1p32) + 0.5))
	p.bestSquares.add(uint64(float64(o.BestSquares*0x1p32) + 0.5))
	p.deadlocked.count(o.Deadlocked)
	p.switching.count(o.Switched)
	p.late.count(o.Late)
	p.changed.count(o.ChangedMind)
	p.empty.add(o.EmptyBins)
	for rule, bins := range o.SettlingBins {
		s := &p.settling[rule]
		s.total.add(bins)
		s.squared.add(bins * bins)
		s.timesBest.add(bins * o.BestBins)
		if o.ChangedMind {
			p.changedSettling[rule].add(bins)
		}
	}
}

// sums lists the sums of whole numbers, in the order in which they are stored.
func (t *Tally) sums() []*sum {
	all := append(make([]*sum, 0, 24), &t.count)
	if p := &t.plateau; t.layout.HasPlateau {
		all = append(all, &p.switching, &p.late, &p.best, &p.bestSquared, &p.bestFraction)
		for rule := range p.settling {
			s := &p.settling[rule]
			all = append(all, &s.total, &s.squared, &s.timesBest)
		}
		for i := range p.leads {
			all = append(all, &p.leads[i])
		}
		if t.format >= layoutFormat {
			all = append(all, &p.changed, &p.changedSettling[Fluctuation], &p.changedSettling[Band], &p.empty)
		}
		if t.format >= deadlockFormat {
			all = append(all, &p.deadlocked, &p.bestSquares)
		}
	}
	if q := &t.quorum; t.layout.HasQuorum {
		all = append(all, &q.met, &q.correct)
		for i := range q.chose {
			all = append(all, &q.chose[i])
		}
	}
	for i := range t.observed {
		all = append(all, &t.observed[i].undefined)
	}
	for i := range t.conditions {
		all = append(all, &t.conditions[i].met, &t.conditions[i].overtaken)
	}
	if t.layout.HasQuorum && t.layout.Conditions > 0 {
		all = append(all, &t.quorum.overtaken)
	}
	return all
}

// reals lists the sums of real numbers, in the order in which they are stored.
func (t *Tally) reals() (all []*exact) {
	if q := &t.quorum; t.layout.HasQuorum {
		all = append(all, &q.time.total, &q.time.squared, &q.correctTime)
	}
	for i := range t.observed {
		o := &t.observed[i]
		all = append(all, &o.means.total, &o.means.squared, &o.variances)
	}
	if t.layout.InSpace {
		all = append(all, t.space.reals()...)
	}
	for i := range t.conditions {
		all = append(all, &t.conditions[i].time.total, &t.conditions[i].time.squared)
	}
	for i := range t.drift {
		d := &t.drift[i]
		all = append(all, &d.mean.total, &d.mean.squared, &d.square.total, &d.square.squared)
	}
	return all
}

// Count is the number of realizations.
func (t *Tally) Count() int { return int(t.count.low) }

// Failure is that of the lowest realization that failed, or nil if none did.
func (t *Tally) Failure() *Failure { return t.failure }

// Add includes the realizations of another tally. It fails if that is of another kind of cell or of another engine.
func (t *Tally) Add(other *Tally) error {
	if t.layout == (Layout{}) {
		*t = *newTally(other.layout, other.format)
	}
	if t.layout != other.layout || t.format != other.format {
		return errCorrupt
	}
	sums := t.sums()
	for i, s := range other.sums() {
		sums[i].merge(*s)
	}
	reals := t.reals()
	for i, x := range other.reals() {
		reals[i].add(x)
	}
	for id, l := range other.sharedPlateaus {
		t.sharedPlateaus.add(id, l.stopped, l.errors)
	}
	t.noteFailure(other.failure)
	return nil
}
