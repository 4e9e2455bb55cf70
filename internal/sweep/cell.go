package sweep

import (
	"crypto/sha256"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Process is what the simulator runs, if nothing is to decide or stop.
func Process(c design.Cell) mixed.Process {
	return mixed.NewProcess(c.Network(), c.Settings().BinWidth())
}

func experimentOf(c design.Cell) ensemble.Experiment {
	return ensemble.Experiment{
		Network:      c.Network(),
		Settings:     c.Settings(),
		Rules:        measure.RulesOf(c.Engine),
		Best:         c.Best(),
		Observed:     c.Observables(),
		Quorum:       c.Quorum(),
		StopAtQuorum: c.Until == spec.UntilQuorum,
	}
}

func newEnsemble(c design.Cell, kernel mixed.Kernel, pilots ensemble.PilotMemory) *ensemble.Ensemble {
	simulator := func(p sim.Process) sim.Simulator { return mixed.For(p, c.Seed, kernel) }
	x := experimentOf(c)
	if c.Until == spec.UntilSettled {
		x.UntilSettled = &ensemble.EarlyStopping{NewProbe: simulator, Pilots: pilots}
	}
	return ensemble.New(x, simulator(x.Process()))
}

// Key is equal only for cells whose pieces are equal, in any sweep. So it must hash all that a piece depends on: its
// tally, its histogram and its attractors.
func Key(c design.Cell) []byte {
	if c.Method == spec.Exact {
		return exactKey(c)
	}
	x := experimentOf(c)
	process := mixed.NewProcess(x.Network, x.BinWidth()).Key(c.Seed)
	key := model.AppendNumbers(process[:],
		float64(c.Engine), x.Duration, float64(x.Bins), float64(x.PlateauBins), x.Band)
	for option, isBest := range x.Best {
		if isBest {
			key = append(key, byte(option))
		}
	}
	if c.Engine != 1 {
		key = append(key, c.Until...)
		key = appendMeasuresKey(key, c)
	}
	return finishKey(key, c)
}

// finishKey adds what the keys of engine versions 1 and 2 leave out, and hashes the key. Their pieces are thus never
// reused by a later version.
func finishKey(key []byte, c design.Cell) []byte {
	if c.Engine > 2 {
		key = c.Network().AppendFullKey(model.AppendNumbers(key, float64(c.Engine)))
	}
	sum := sha256.Sum256(key)
	return sum[:]
}

// appendMeasuresKey appends a cell's quorum and what it observes.
func appendMeasuresKey(key []byte, c design.Cell) []byte {
	quorum, observed := c.Quorum(), c.Observables()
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
