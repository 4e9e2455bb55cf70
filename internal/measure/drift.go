package measure

import "math"

// A model with no options is measured by means over the plateau, which are right only if the swarm has stopped
// changing. One run's noise can hide a change that is many standard errors of the mean over all runs. So each run also
// compares its end with its middle, and the differences are tested together.

// Drift is by how much a state has changed in one realization, between the two DriftWindows: in the mean of its fraction
// of the swarm, and in the mean of that fraction's square. The second shows runs that spread out about a steady mean.
type Drift struct{ Mean, Square float64 }

// DriftWindows gives the first bin of the earlier window, and that of the later one, which runs to the end. By default
// the later is the plateau, and the earlier is the second half of what comes before it.
func (s Settings) DriftWindows() (earlier, later int) {
	return s.PlateauStart() / 2, max(s.PlateauStart(), s.Bins/2)
}

type driftSums struct{ mean, square moments }

func (s *driftSums) include(d Drift) {
	s.mean.add(d.Mean)
	s.square.add(d.Square)
}

// driftDeviations gives a false alarm in about one test in 150,000.
const driftDeviations = 4.5

// drifts reports whether some state has changed by more than chance explains.
func (t *Tally) drifts() bool {
	for i := range t.drift {
		for _, m := range []*moments{&t.drift[i].mean, &t.drift[i].square} {
			// Student's t with ν degrees of freedom is about as rare as a normal deviate of √(ν·ln(1 + t²/ν)).
			e, freedom := m.estimate(t.count), t.count.float()-1
			if ratio := e.Value / e.Error; freedom*math.Log1p(ratio*ratio/freedom) > driftDeviations*driftDeviations {
				return true
			}
		}
	}
	return false
}

// summarizeStates is summarizePlateau for a model with no options. Its t_ss, the time by which the last state has
// settled, is in no column, and serves to choose t_max.
func (t *Tally) summarizeStates(s *Summary, r Reading) {
	_, variance, _ := t.variances(r)
	s.LateShare, s.TSS = t.plateau.late.float()/t.count.float(), t.settlingTime(r, variance)
	s.Warn(s.LateShare > maxLateShare || t.drifts(), TMaxTooShort)
}
