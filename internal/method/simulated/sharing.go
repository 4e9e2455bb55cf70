package simulated

import (
	"bytes"

	"waggle/internal/design"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// ShareRandomNumbers reports whether the realizations of two cells that have the same index depend on each other: they
// follow the same path, or take place on the same random graph or floor.
func ShareRandomNumbers(a, b design.Cell) bool {
	if a.Method != spec.Simulation || b.Method != spec.Simulation || a.Seed != b.Seed {
		return false
	}
	if a.Space != nil && b.Space != nil && a.Space.Type.IsRandom() && a.Space.Redraw && b.Space.Redraw &&
		bytes.Equal(a.Space.AppendWorldKey(nil), b.Space.AppendWorldKey(nil)) {
		return true
	}
	stream := func(c design.Cell) []byte { return kindOf(c, mixed.Portable).Key(processOf(c), c.Seed) }
	return bytes.Equal(stream(a), stream(b))
}
