package sweep

import (
	"context"
	"slices"

	"waggle/internal/meanfield"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// FixedPoints is the mean-field picture of a spec.
type FixedPoints struct {
	Spec     *spec.Spec
	Sets     []meanfield.Set      // by cell
	Diagrams []*meanfield.Diagram // by response, if there is exactly one axis
	Gaps     []meanfield.Gap      // why anything may be missing
}

const bifurcationsSkipped meanfield.Gap = "bifurcations_skipped"

// GapExplanations says in words what each gap means.
var GapExplanations = map[meanfield.Gap]string{
	meanfield.SearchLimit: "The search was cut short in some cells. The points listed are real, but others, saddles above all, may be missing, and so may bifurcations.",
	meanfield.Continuum:   "In some cells the fixed points form a continuum, for which one point stands.",
	bifurcationsSkipped:   "Locating the bifurcations would take too long with this many options and responses.",
}

const (
	maxFixedPointCells = 20_000
	maxSearchCost      = 1.5e10 // nanoseconds
	// tracingSearches is about how many searches it takes to locate one response's bifurcations.
	tracingSearches = 2 * meanfield.ScanIntervals
)

// CheckFixedPoints returns Faults if the fixed points cannot be found at once.
func CheckFixedPoints(s *spec.Spec) error {
	if limit := min(maxFixedPointCells, int(maxSearchCost/searchCost(s.Options))); s.Cells() > limit {
		return spec.Refuse("/vary", "gives %d cells, and with %d options at most %d can be solved at once", s.Cells(), s.Options, limit)
	}
	return nil
}

// FindFixedPoints solves every cell and, along a single axis, locates the bifurcations.
func FindFixedPoints(ctx context.Context, s *spec.Spec) (*FixedPoints, error) {
	if err := CheckFixedPoints(s); err != nil {
		return nil, err
	}
	f := &FixedPoints{Spec: s, Gaps: []meanfield.Gap{}}
	if err := f.trace(ctx); err != nil {
		return nil, err
	}
	for index := range s.Cells() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if cell := s.Cell(index); f.Diagrams != nil {
			f.Sets = append(f.Sets, f.Diagrams[cell.Curve()].At(cell.Coordinates[0]))
		} else {
			f.Sets = append(f.Sets, meanfield.FixedPoints(cell.System(), meanfield.Thorough))
		}
		f.note(f.Sets[index].Gap)
	}
	return f, nil
}

func (f *FixedPoints) trace(ctx context.Context) error {
	s := f.Spec
	if len(s.Axes) != 1 {
		return nil
	}
	if float64(s.Cells()+tracingSearches*len(s.Responses))*searchCost(s.Options) > maxSearchCost {
		f.note(bifurcationsSkipped)
		return nil
	}
	for curve := range s.Responses {
		system := func(x float64) model.System { return s.CellAt(curve, []float64{x}).System() }
		diagram, err := meanfield.Trace(ctx, system, s.Axes[0].Values)
		if err != nil {
			return err
		}
		f.Diagrams = append(f.Diagrams, diagram)
		f.note(diagram.Gap)
	}
	return nil
}

func (f *FixedPoints) note(gap meanfield.Gap) {
	if gap != "" && !slices.Contains(f.Gaps, gap) {
		f.Gaps = append(f.Gaps, gap)
	}
}

// Bifurcation is a bifurcation of one response.
type Bifurcation struct {
	Response  string         `json:"response"`
	Parameter string         `json:"parameter"`
	Value     float64        `json:"value"`
	Kind      meanfield.Kind `json:"kind"`
}

// Bifurcations lists them by response, then by rising value.
func (f *FixedPoints) Bifurcations() []Bifurcation {
	all := []Bifurcation{}
	for curve, diagram := range f.Diagrams {
		for _, b := range diagram.Bifurcations {
			all = append(all, Bifurcation{f.Spec.Responses[curve].Name(), f.Spec.Axes[0].Name, b.Value, b.Kind})
		}
	}
	return all
}
