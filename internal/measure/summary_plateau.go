package measure

import (
	"math"

	"waggle/internal/engine"
)

// summarizePlateau fills in the measures of whole runs, and ψ unless that rests on the quorum.
func (t *Tally) summarizePlateau(s *Summary, r Reading) {
	p, n := &t.plateau, t.count.float()
	plateauBins := n * float64(r.PlateauBins)
	s.FBestSim = p.bestFraction.float() * 0x1p-32 / p.best.float()
	s.FBest = nearest(r.Attractors.Fractions, s.FBestSim)
	s.SwitchingShare, s.LateShare = p.switching.float()/n, p.late.float()/n
	for option, lead := range p.leads {
		s.PLead[option] = lead.float() / plateauBins
	}
	pVariance, tVariance, covariance := t.variances(r)
	rule := r.Rule.settling()
	s.PBest = Estimate{Value: p.best.float() / plateauBins, Error: math.Sqrt(pVariance)}
	s.TSS = t.settlingTime(r, tVariance)

	switching := s.Warn(s.SwitchingShare > maxSwitchingShare, Switching)
	s.Warn(s.LateShare > maxLateShare, TMaxTooShort)
	if t.layout.InSpace { // which the mean field does not describe
		s.FBest = s.FBestSim
	} else {
		s.warnOfAttractors(r.Attractors, t.layout.DependsOnTime)
	}
	instant := s.Warn(s.TSS.Value == 0, ZeroSettlingTime)
	s.Warn(r.Attractors.Incomplete && !(math.Abs(s.FBest-s.FBestSim) <= maxUnexplainedGap), FixedPointsIncomplete)
	s.Warn(s.PBest.Value == 0, BestNeverLeads)
	gives := func(w Warning) bool { return engine.Gives(r.Rules, w) }
	s.Warn(gives(BinsTooWide) && !instant && s.TSS.Value < fewestSettlingBins*r.BinWidth(), BinsTooWide)
	s.Warn(gives(ChangesMind) && t.changesMind(rule), ChangesMind)
	s.Warn(gives(SwarmEmpty) && p.empty.float() > maxEmptyShare*plateauBins, SwarmEmpty)
	s.Warn(gives(Deadlock) && p.deadlocked.float() > maxDeadlockedShare*n, Deadlock)
	variance := p.bestSquares.float()*0x1p-32/p.best.float() - float64(s.FBestSim*s.FBestSim)
	s.warnIfFarFromFixedPoint(r, math.Sqrt(max(0, variance)), float64(r.PlateauStart())*r.BinWidth())
	if r.Rule != Quorum && !switching && !instant {
		s.Psi = performance(s.FBest, s.PBest.Value, s.TSS.Value, pVariance, tVariance, covariance)
	}
}

// settlingTime is t_ss, given the variance of its estimate.
func (t *Tally) settlingTime(r Reading, variance float64) Estimate {
	bins := t.plateau.settling[r.Rule.settling()].total.float()
	return Estimate{
		Value: bins * r.BinWidth() / (t.count.float() * float64(max(t.layout.Settling, 1))), Error: math.Sqrt(variance),
	}
}

// variances are those of the estimates of p_best and t_ss, and their covariance.
func (t *Tally) variances(r Reading) (pVariance, tVariance, covariance float64) {
	rule, n := r.Rule.settling(), t.count.float()
	best, settling := t.plateau.best.exact(), &t.plateau.settling[rule]
	total := settling.total.exact()
	pUnit, tUnit := 1/float64(r.PlateauBins), r.BinWidth()/float64(max(t.layout.Settling, 1))
	pVariance = float64(covarianceOfMeans(t.count, best, best, t.plateau.bestSquared.exact()) * pUnit * pUnit)
	tVariance = float64(covarianceOfMeans(t.count, total, total, settling.squared.exact()) * tUnit * tUnit)
	covariance = float64(covarianceOfMeans(t.count, best, total, settling.timesBest.exact()) * pUnit * tUnit)
	if r.Rules.PlainErrors {
		return pVariance, tVariance, covariance
	}
	shared := t.sharedPlateaus.added(n, func(e referenceErrors) float64 { return e.settling[rule] }) * tUnit
	tVariance += float64(shared * shared)
	// A run that differs from all so far could lead no bin or every bin, and would settle a bin or so apart.
	unseen := unanimousError(n) * unanimousError(n)
	if pVariance == 0 {
		pVariance = unseen
	}
	if tVariance == 0 {
		tVariance = unseen * r.BinWidth() * r.BinWidth()
	}
	return pVariance, tVariance, covariance
}

// changesMind reports whether the realizations that changed their mind are many, or raise t_ss by much.
func (t *Tally) changesMind(rule Rule) bool {
	p, n := &t.plateau, t.count.float()
	changed, total := p.changed.float(), p.settling[rule].total.float()
	ofTheOthers := (total - p.changedSettling[rule].float()) / (n - changed)
	return changed > maxChangedShare*n || total/n > maxChangedRise*ofTheOthers
}
