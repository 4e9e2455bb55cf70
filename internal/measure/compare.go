package measure

import (
	"math"
	"slices"
)

// Compare fills in χ for the cells of one point, which were summarized by a rule. The first has the linear response.
func Compare(cells []Summary, rule Rule) {
	baseline := cells[0]
	usable := baseline.Psi.Value > 0
	if usable {
		cells[0].Chi = Estimate{Value: 1, Error: 0}
	}
	cells[0].Warn(!usable && baseline.hasValues(), NoBaseline)
	for i := 1; i < len(cells); i++ {
		c := &cells[i]
		if !c.hasValues() {
			continue
		}
		c.Warn(!usable, NoBaseline)
		for _, w := range inherited {
			c.Warn(w.ofQuorum == (rule == Quorum) && slices.Contains(baseline.Warnings, w.own), w.baseline)
		}
		if !usable || math.IsNaN(c.Psi.Value) {
			continue
		}
		// The two cells have independent streams, so relative errors add in quadrature.
		chi := c.Psi.Value / baseline.Psi.Value
		own, shared := c.Psi.Error, chi*baseline.Psi.Error
		c.Chi = Estimate{Value: chi, Error: math.Sqrt(float64(own*own)+float64(shared*shared)) / baseline.Psi.Value}
	}
}

func (s *Summary) hasValues() bool { return s.Realizations > 0 && s.Detail == "" }

// inherited lists the baseline's warnings that bear on the χ of the other rows.
var inherited = [...]struct {
	own, baseline Warning
	ofQuorum      bool // it bears on the χ of the quorum rule, and not on that of the others
}{
	{own: TMaxTooShort, baseline: BaselineTMaxTooShort},
	{own: BinsTooWide, baseline: BaselineBinsTooWide},
	{own: ChangesMind, baseline: BaselineChangesMind},
	{own: SwarmEmpty, baseline: BaselineSwarmEmpty},
	{own: Undecided, baseline: BaselineUndecided, ofQuorum: true},
}
