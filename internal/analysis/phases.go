package analysis

import "waggle/internal/meanfield"

// Phase is what the stable points of a cell amount to.
type Phase struct {
	Region     meanfield.Region
	Incomplete bool // some points may be missing, and with them the region may be another
}

// Phases gives the phase of each cell.
func (f *FixedPoints) Phases() []Phase {
	phases := make([]Phase, len(f.Sets))
	for cell, region := range f.Regions() {
		phases[cell] = Phase{Region: region, Incomplete: f.Sets[cell].Gap != ""}
	}
	return phases
}
