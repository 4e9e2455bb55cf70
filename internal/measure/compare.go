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
		for _, w := range warningCatalogue {
			c.Warn(slices.Contains(w.under, rule) && slices.Contains(baseline.Warnings, w.code), w.passesOn)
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

func (s *Summary) hasValues() bool {
	return s.Realizations > 0 && !slices.ContainsFunc(s.Warnings, func(w Warning) bool { return w.entry().isFailure })
}
