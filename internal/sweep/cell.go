package sweep

import (
	"crypto/sha256"

	"waggle/internal/ensemble"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Settings say how the realizations of a sweep are cut up and judged.
func Settings(s *spec.Spec) measure.Settings {
	return measure.NewSettings(s.TMax, s.BinWidth, s.Plateau, s.Band)
}

// Process is what the simulator runs, if nothing is to decide or stop.
func Process(c spec.Cell) mixed.Process {
	return mixed.NewProcess(c.Network(), Settings(c.Spec).BinWidth())
}

func experimentOf(c spec.Cell) ensemble.Experiment {
	return ensemble.Experiment{
		Network:      c.Network(),
		Settings:     Settings(c.Spec),
		Rules:        measure.RulesOf(c.Spec.Engine),
		Best:         c.Best(),
		Observed:     c.Observed(),
		Quorum:       c.Quorum(),
		StopAtQuorum: c.Spec.Until == spec.UntilQuorum,
	}
}

func newEnsemble(c spec.Cell, kernel mixed.Kernel, pilots ensemble.PilotMemory) *ensemble.Ensemble {
	simulator := func(p sim.Process) sim.Simulator { return mixed.For(p, c.Spec.Seed, kernel) }
	x := experimentOf(c)
	if c.Spec.Until == spec.UntilSettled {
		x.UntilSettled = &ensemble.EarlyStopping{NewProbe: simulator, Pilots: pilots}
	}
	return ensemble.New(x, simulator(x.Process()))
}

// Key is equal only for cells whose pieces are equal, in any sweep. So it must hash all that a piece depends on: its
// tally, its histogram and its attractors.
func Key(c spec.Cell) []byte {
	if c.Spec.Method == spec.Exact {
		return exactKey(c)
	}
	x := experimentOf(c)
	process := mixed.NewProcess(x.Network, x.BinWidth()).Key(c.Spec.Seed)
	key := model.AppendNumbers(process[:],
		float64(c.Spec.Engine), x.Duration, float64(x.Bins), float64(x.PlateauBins), x.Band)
	for option, isBest := range x.Best {
		if isBest {
			key = append(key, byte(option))
		}
	}
	if c.Spec.Engine != 1 {
		key = append(key, c.Spec.Until...)
		key = appendMeasuresKey(key, c)
	}
	return finishKey(key, c)
}

// finishKey adds what the keys of engine versions 1 and 2 leave out, and hashes the key. Their pieces are thus never
// reused by a later version.
func finishKey(key []byte, c spec.Cell) []byte {
	if c.Spec.Engine > 2 {
		key = c.Network().AppendFullKey(model.AppendNumbers(key, float64(c.Spec.Engine)))
	}
	sum := sha256.Sum256(key)
	return sum[:]
}

// appendMeasuresKey appends a cell's quorum and what it observes.
func appendMeasuresKey(key []byte, c spec.Cell) []byte {
	quorum, observed := c.Quorum(), c.Observed()
	key = append(key, flag(quorum != nil), flag(observed != nil))
	if quorum != nil {
		key = model.AppendNumbers(key, quorum.After)
		for _, agents := range quorum.Agents {
			key = model.AppendNumbers(key, float64(agents))
		}
	}
	if observed != nil {
		key = model.AppendGraphKey(key, observed)
	}
	return key
}
