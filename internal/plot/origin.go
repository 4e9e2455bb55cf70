package plot

import (
	"fmt"
	"strings"

	"waggle"
	"waggle/internal/chart"
	"waggle/internal/design"
)

// Origin is the stored sweep that a figure is of. It is zero for a figure that needs none, such as of fixed points.
type Origin struct {
	ID            string
	Seed          uint64
	EngineVersion int
	Part          string // such as "cell 3, time-course"
}

// OriginOf describes a part of a stored sweep.
func OriginOf(id string, s *design.Sweep, part string) Origin {
	return Origin{ID: id, Seed: s.Seed, EngineVersion: s.Engine, Part: part}
}

func (o Origin) metadata() chart.Metadata {
	m := chart.Metadata{Software: "Waggle " + waggle.Version}
	if o.ID != "" {
		description := fmt.Sprintf("sweep %s, seed %d, engine version %d, %s", o.ID, o.Seed, o.EngineVersion, o.Part)
		m.Description = strings.TrimSuffix(description, ", ")
	}
	return m
}
