package sweep

import (
	"crypto/sha256"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/spec"
	"waggle/internal/ssa"
)

// Settings say how the realizations of a sweep are cut up and judged.
func Settings(s *spec.Spec) measure.Settings {
	return measure.NewSettings(s.TMax, s.BinWidth, s.Plateau, s.Band)
}

// Process is what the simulator runs.
func Process(c spec.Cell) ssa.Process {
	return ssa.NewProcess(c.Network(), Settings(c.Spec).BinWidth())
}

// Key is equal exactly for cells whose tallies are equal, in any sweep.
func Key(c spec.Cell) []byte {
	process, settings := Process(c).Key(c.Spec.Seed), Settings(c.Spec)
	key := model.AppendNumbers(process[:], float64(c.Spec.Engine), settings.Duration, float64(settings.Bins), float64(settings.PlateauBins), settings.Band)
	for option, isBest := range c.Best() {
		if isBest {
			key = append(key, byte(option))
		}
	}
	sum := sha256.Sum256(key)
	return sum[:]
}
