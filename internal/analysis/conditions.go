package analysis

import (
	"waggle/internal/design"
	"waggle/internal/measure"
)

// shareUntilStop is about how much of t_max a realization has run for, in a cell whose conditions stop it.
func shareUntilStop(c design.Cell, s *measure.Summary) float64 {
	time, unstopped := c.BinWidth, 1.0
	stop := func(share, at float64) {
		if share > 0 {
			time, unstopped = time+share*at, unstopped-share
		}
	}
	for i, stops := range c.Conditions().Stops {
		if stops {
			stop(s.Reached[i].Share.Value, s.Reached[i].Time.Value)
		}
	}
	if c.StopsAtQuorum() {
		stop(s.Quorum.PDecided.Value, c.Quorum().After+s.Quorum.Time.Value)
	}
	return min(1, time/c.TMax+max(0, unstopped))
}
