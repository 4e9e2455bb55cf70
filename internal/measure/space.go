package measure

import "math"

// StructureSummary is the means, over realizations, of a space.Structure at the end of each.
type StructureSummary struct{ DegreeMean, IsolatedShare, LargestComponent, ActiveLinks Estimate }

var noStructure = StructureSummary{missing, missing, missing, missing}

// spaceSums are the sums that only a cell in space has.
type spaceSums struct {
	degree, isolated, largest, active moments
	// In space f_best is measured, and so has an error. best is over a realization's BestFraction, and the others are
	// over that times its BestBins and its SettlingBins.
	best          moments
	timesBins     exact
	timesSettling ByRule[exact]
}

func (s *spaceSums) include(o *Outcome) {
	s.degree.add(o.Structure.DegreeMean)
	s.isolated.add(o.Structure.IsolatedShare)
	s.largest.add(o.Structure.LargestComponent)
	s.active.add(o.Structure.ActiveLinks)
	s.best.add(o.BestFraction)
	s.timesBins.add(exactly(o.BestFraction).times(exactly(float64(o.BestBins))))
	for rule, bins := range o.SettlingBins {
		s.timesSettling[rule].add(exactly(o.BestFraction).times(exactly(float64(bins))))
	}
}

// reals lists the sums in the order in which they are stored.
func (s *spaceSums) reals() []*exact {
	all := []*exact{&s.timesBins, &s.timesSettling[Fluctuation], &s.timesSettling[Band]}
	for _, m := range []*moments{&s.degree, &s.isolated, &s.largest, &s.active, &s.best} {
		all = append(all, &m.total, &m.squared)
	}
	return all
}

func (s *spaceSums) summarize(n sum) StructureSummary {
	return StructureSummary{
		DegreeMean: s.degree.estimate(n), IsolatedShare: s.isolated.estimate(n),
		LargestComponent: s.largest.estimate(n), ActiveLinks: s.active.estimate(n),
	}
}

// addErrorOfFBest widens the error of a ψ that was computed as if f_best had none.
//
// With F the mean of BestFraction and B that of BestBins, f = F/B. By the delta method, a relative change of f is
// δF/F − δB/B. It adds its variance to that of p/t, and twice its covariance with δB/B − δT/T, where T is the mean
// settling time. With a quorum's accuracy and time there are no sums for that covariance, and it is left out.
func (t *Tally) addErrorOfFBest(s *Summary, rule Rule) {
	if !(s.Psi.Value > 0) {
		return
	}
	n, p, own := t.count, &t.plateau, &t.space
	relative := func(x, y, product *exact, xTotal, yTotal float64) float64 {
		return float64(covarianceOfMeans(n, x, y, product) * n.float() / xTotal * n.float() / yTotal)
	}
	f, b, fTotal, bTotal := &own.best.total, p.best.exact(), float64(s.FBest*p.best.float()), p.best.float()
	ff, fb := relative(f, f, &own.best.squared, fTotal, fTotal), relative(f, b, &own.timesBins, fTotal, bTotal)
	bb := relative(b, b, p.bestSquared.exact(), bTotal, bTotal)
	added := ff - float64(2*fb) + bb
	if rule != Quorum {
		settling := &p.settling[rule]
		times, tTotal := settling.total.exact(), settling.total.float()
		ft := relative(f, times, &own.timesSettling[rule], fTotal, tTotal)
		bt := relative(b, times, settling.timesBest.exact(), bTotal, tTotal)
		added += float64(2 * (fb - bb - ft + bt))
	}
	s.Psi.Error = math.Sqrt(max(0, float64(s.Psi.Error*s.Psi.Error)+float64(added*s.Psi.Value*s.Psi.Value)))
}
