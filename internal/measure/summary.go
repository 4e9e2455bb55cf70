package measure

import (
	"math"
	"math/big"
	"slices"
)

// Estimate is a value with its standard error. Either is NaN where it does not exist.
type Estimate struct{ Value, Error float64 }

var missing = Estimate{math.NaN(), math.NaN()}

// Summary holds the measures of a cell. A number that does not exist is NaN, and
// a warning says why.
type Summary struct {
	Realizations              int
	FBest, FBestSim           float64
	PLead                     []float64
	PBest, TSS, Psi, Chi      Estimate
	SwitchingShare, LateShare float64
	Warnings                  []Warning
}

// Attractors are what the mean field contributes to a cell: the leading fraction
// of each stable fixed point where a best option leads or ties.
type Attractors struct {
	Fractions  []float64
	Incomplete bool
}

// Summarize computes every measure but χ.
func (t *Tally) Summarize(s Settings, options int, rule Rule, attractors Attractors) Summary {
	n := t.count.float()
	plateauBins := n * float64(s.PlateauBins)
	out := Summary{
		Realizations:   t.Count(),
		FBest:          math.NaN(),
		FBestSim:       t.bestFraction.float() * 0x1p-32 / t.best.float(),
		PLead:          slices.Repeat([]float64{math.NaN()}, options),
		SwitchingShare: t.switching.float() / n,
		LateShare:      t.late.float() / n,
		PBest:          missing, TSS: missing, Psi: missing, Chi: missing,
	}
	if n == 0 {
		out.warn(true, NotRun)
		return out
	}
	for i, lead := range t.leads {
		out.PLead[i] = lead.float() / plateauBins
	}
	settling := t.settling[rule]
	pUnit, tUnit := 1/float64(s.PlateauBins), s.BinWidth()/float64(options+1)
	pVariance := float64(t.covarianceOfMeans(t.best, t.best, t.bestSquared) * pUnit * pUnit)
	tVariance := float64(t.covarianceOfMeans(settling.total, settling.total, settling.squared) * tUnit * tUnit)
	covariance := float64(t.covarianceOfMeans(t.best, settling.total, settling.timesBest) * pUnit * tUnit)
	out.PBest = Estimate{t.best.float() / plateauBins, math.Sqrt(pVariance)}
	out.TSS = Estimate{settling.total.float() * s.BinWidth() / (n * float64(options+1)), math.Sqrt(tVariance)}
	out.FBest = nearest(attractors.Fractions, out.FBestSim)

	switching := out.warn(out.SwitchingShare > maxSwitchingShare, Switching)
	out.warn(out.LateShare > maxLateShare, TMaxTooShort)
	unanchored := out.warn(len(attractors.Fractions) == 0, NoBestFixedPoint)
	instant := out.warn(out.TSS.Value == 0, ZeroSettlingTime)
	out.warn(attractors.Incomplete && !(math.Abs(out.FBest-out.FBestSim) <= maxUnexplainedGap), FixedPointsIncomplete)
	out.warn(out.PBest.Value == 0, BestNeverLeads)
	out.warn(n == 1, SingleRealization)
	if !switching && !unanchored && !instant {
		// The delta method for p/t: (var p − 2·(p/t)·cov + (p/t)²·var t) / t².
		ratio := out.PBest.Value / out.TSS.Value
		variance := pVariance - float64(2*ratio*covariance) + float64(ratio*ratio*tVariance)
		out.Psi = Estimate{out.FBest * ratio, out.FBest * math.Sqrt(max(0, variance)) / out.TSS.Value}
	}
	return out
}

// covarianceOfMeans is (n·Σxy − Σx·Σy) / (n²·(n−1)). The difference is exact.
func (t *Tally) covarianceOfMeans(x, y, xy sum) float64 {
	difference := new(big.Int).Mul(t.count.big(), xy.big())
	numerator, _ := difference.Sub(difference, new(big.Int).Mul(x.big(), y.big())).Float64()
	n := t.count.float()
	return numerator / (n * n * (n - 1))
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

// Compare fills in χ for the cells of one point. The first has the linear response.
// With a positive precision, a χ with a larger relative error gets a warning.
func Compare(cells []Summary, precision float64) {
	baseline := cells[0]
	usable := baseline.Psi.Value > 0
	if usable {
		cells[0].Chi = Estimate{1, 0}
	}
	cells[0].warn(!usable && baseline.Realizations > 0, NoBaseline)
	for i := 1; i < len(cells); i++ {
		c := &cells[i]
		if c.Realizations == 0 {
			continue
		}
		c.warn(!usable, NoBaseline)
		c.warn(slices.Contains(baseline.Warnings, TMaxTooShort), BaselineTMaxTooShort)
		if !usable || math.IsNaN(c.Psi.Value) {
			continue
		}
		// The two cells have independent streams, so relative errors add in quadrature.
		chi := c.Psi.Value / baseline.Psi.Value
		own, inherited := c.Psi.Error, chi*baseline.Psi.Error
		c.Chi = Estimate{chi, math.Sqrt(float64(own*own)+float64(inherited*inherited)) / baseline.Psi.Value}
		c.warn(precision > 0 && !(c.Chi.Error/chi <= precision), PrecisionNotReached)
	}
}

func (s *Summary) warn(applies bool, w Warning) bool {
	if applies {
		s.Warnings = append(s.Warnings, w)
	}
	return applies
}
