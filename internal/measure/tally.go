package measure

import "cmp"

// Tally holds sums over realizations. All are exact, so no grouping or order of the realizations can change a result.
type Tally struct {
	layout
	count   sum
	plateau plateauSums
	quorum  quorumSums
	// observed has an entry for each observable.
	observed       []observedSums
	sharedPlateaus sharedPlateaus
	// badRate, if not nil, voids all the sums but count.
	badRate *badRate
}

// layout is what all the tallies of a cell have in common.
type layout struct {
	options, observables int
	settling             int // the number of populations that t_ss is the mean of
	hasPlateau           bool
	hasQuorum            bool
	dependsOnTime        bool
	engine1, engine2     bool // the tally is of that earlier engine, and has only its sums and warnings
}

// isCurrent reports whether the tally is of the present engine.
func (l layout) isCurrent() bool { return !l.engine1 && !l.engine2 }

// plateauSums are sums over whole runs, in bins.
type plateauSums struct {
	switching, late sum // realizations
	// best is over the number of plateau bins that a best option leads.
	best, bestSquared sum
	// bestFraction is over the leader's fraction in those bins, in units of 2⁻³².
	bestFraction sum
	// settling is over the sum of the populations' settling bins.
	settling byRule[struct{ total, squared, timesBest sum }]
	leads    []sum // plateau bins led, by option

	// changed counts the realizations that changed their mind, and changedSettling is their part of settling's total.
	changed         sum
	changedSettling byRule[sum]
	// empty counts the plateau bins at whose end nobody is committed.
	empty sum

	// deadlocked counts the realizations whose plateau is mostly a deadlock.
	deadlocked sum
	// bestSquares is like bestFraction, over the square of the leader's fraction.
	bestSquares sum
}

// badRate is a realization that met a rate that is negative or not finite.
type badRate struct {
	realization int
	text        string
}

func newTally(l layout) *Tally {
	t := &Tally{layout: l, observed: make([]observedSums, l.observables)}
	if l.hasPlateau {
		t.plateau.leads = make([]sum, l.options)
	}
	if l.hasQuorum {
		t.quorum.chose = make([]sum, l.options)
	}
	return t
}

// include adds one realization.
func (t *Tally) include(o *outcome) {
	t.count.add(1)
	if t.hasPlateau {
		t.plateau.include(o)
	}
	if o.decided {
		t.quorum.include(o.decision)
	}
	for i, seen := range o.observed {
		t.observed[i].include(seen)
	}
	if h := o.steadyState; h != nil {
		t.sharedPlateaus.add(steadyStateID{block: h.block, option: h.option}, 1, h.errors)
	}
}

func (p *plateauSums) include(o *outcome) {
	for option := range p.leads {
		p.leads[option].add(o.leadership.bins[option])
	}
	p.best.add(o.bestBins)
	p.bestSquared.add(o.bestBins * o.bestBins)
	p.bestFraction.add(uint64(float64(o.bestFraction*0x1p32) + 0.5))
	p.bestSquares.add(uint64(float64(o.bestSquares*0x1p32) + 0.5))
	p.deadlocked.count(o.deadlocked)
	p.switching.count(o.leadership.clearly.several())
	p.late.count(o.late)
	p.changed.count(o.changedMind)
	p.empty.add(o.emptyBins)
	for rule, bins := range o.settlement.bins {
		s := &p.settling[rule]
		s.total.add(bins)
		s.squared.add(bins * bins)
		s.timesBest.add(bins * o.bestBins)
		if o.changedMind {
			p.changedSettling[rule].add(bins)
		}
	}
}

// sums lists the sums of whole numbers, in the order in which they are stored.
func (t *Tally) sums() []*sum {
	all := append(make([]*sum, 0, 24), &t.count)
	if p := &t.plateau; t.hasPlateau {
		all = append(all, &p.switching, &p.late, &p.best, &p.bestSquared, &p.bestFraction)
		for rule := range p.settling {
			s := &p.settling[rule]
			all = append(all, &s.total, &s.squared, &s.timesBest)
		}
		for i := range p.leads {
			all = append(all, &p.leads[i])
		}
		if !t.engine1 {
			all = append(all, &p.changed, &p.changedSettling[Fluctuation], &p.changedSettling[Band], &p.empty)
		}
		if t.isCurrent() {
			all = append(all, &p.deadlocked, &p.bestSquares)
		}
	}
	if q := &t.quorum; t.hasQuorum {
		all = append(all, &q.decided, &q.correct)
		for i := range q.chose {
			all = append(all, &q.chose[i])
		}
	}
	for i := range t.observed {
		all = append(all, &t.observed[i].undefined)
	}
	return all
}

// reals lists the sums of real numbers, in the order in which they are stored.
func (t *Tally) reals() (all []*exact) {
	if q := &t.quorum; t.hasQuorum {
		all = append(all, &q.time.total, &q.time.squared, &q.correctTime)
	}
	for i := range t.observed {
		o := &t.observed[i]
		all = append(all, &o.means.total, &o.means.squared, &o.variances)
	}
	return all
}

// Count is the number of realizations.
func (t *Tally) Count() int { return int(t.count.low) }

// BadRate describes the bad rate that the lowest realization to meet one met. It is empty if none did.
func (t *Tally) BadRate() string {
	if t.badRate == nil {
		return ""
	}
	return t.badRate.text
}

// Add includes the realizations of another tally. It fails if that is of another kind of cell or of another engine.
func (t *Tally) Add(other *Tally) error {
	if t.layout == (layout{}) {
		*t = *newTally(other.layout)
	}
	if t.layout != other.layout {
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
	if t.badRate != nil && other.badRate != nil && other.badRate.realization < t.badRate.realization {
		t.badRate = nil
	}
	t.badRate = cmp.Or(t.badRate, other.badRate)
	return nil
}
