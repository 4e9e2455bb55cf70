package plot

import (
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/sim/mixed"
)

func TestALoneRealizationIsDrawnInFull(t *testing.T) {
	cell := specOf(t, `"t_max":2`).Cell(0)
	for count := 1; count <= 2; count++ {
		runs, err := analysis.RecomputeTrajectories(t.Context(), cell, 0, count, mixed.Kernels()[0])
		if err != nil {
			t.Fatal(err)
		}
		f, err := Trajectories(runs, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, panel := range []chart.Panel{f.Panels[0], portraitPanel(analysis.Portrait{Runs: runs})} {
			style := panel.Series[0].Style
			if isOpaque, isWide := style.Colour.A == 255, style.Width >= 1; isOpaque != (count == 1) || isWide != isOpaque {
				t.Errorf("one of %d has the style %+v", count, style)
			}
		}
	}
}
