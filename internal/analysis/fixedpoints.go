package analysis

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// FixedPoints is the mean-field picture of a spec.
type FixedPoints struct {
	Spec     *design.Sweep
	Sets     []meanfield.Set      // by cell
	Diagrams []*meanfield.Diagram // by curve, if there is exactly one axis and it is continuous
	Gaps     []meanfield.Gap      // why anything may be missing
}

const bifurcationsSkipped meanfield.Gap = "bifurcations_skipped"

// GapExplanations says in words what each gap means.
var GapExplanations = map[meanfield.Gap]string{
	meanfield.SearchLimit: "The search was cut short in some cells, or between them. The points listed are real, " +
		"but others, saddles above all, may be missing, and so may bifurcations.",
	meanfield.Continuum: "In some cells the fixed points form a continuum, for which one point stands.",
	bifurcationsSkipped: "Locating the bifurcations would take too long with this many states and responses.",
}

const (
	maxFixedPointCells = 250_000
	maxSearchTime      = 1e11 // nanoseconds on one core
)

// FixedPointsOf finds all the fixed points of one cell, whose rates must not depend on the time.
func FixedPointsOf(ctx context.Context, c design.Cell) (meanfield.Set, error) {
	return meanfield.FixedPoints(ctx, c.Network().WithoutEmptyCastes(), meanfield.Thorough)
}

// searchTime is about how many nanoseconds the search of a cell takes. It tries a few.
func searchTime(ctx context.Context, s *design.Sweep) (float64, error) {
	const setUp, tried = 2e4, 7
	count, total := min(s.Cells(), tried), 0.0
	for i := range count {
		set, err := FixedPointsOf(ctx, s.Cell(s.All().Sample(i, count)))
		if err != nil {
			return 0, err
		}
		total += set.Nanoseconds
	}
	return setUp + total/float64(count), nil
}

var errInSpace = spec.Refuse("/space", `fixed points are those of the mean field, which describes a well-mixed swarm; `+
	`remove "space" to get them, as with --set space=null`)

// CheckFixedPoints returns spec.Faults if the spec has no fixed points, or if they cannot be found at once.
func CheckFixedPoints(ctx context.Context, s *design.Sweep) error {
	for _, v := range s.Variants {
		if traits := s.Cell(v.End - 1).Traits; traits.InSpace {
			return s.Locate(v.First, errInSpace)
		} else if traits.DependsOnTime {
			return s.Locate(v.First, spec.Refuse("/model", "has rates that depend on t, and so no fixed points; "+
				"put a parameter in the place of t and vary it, or see the mean field in a cell's trajectories"))
		}
	}
	if float64(s.Cells())*float64(meanfield.Thorough) <= maxSearchTime {
		return nil
	}
	each, err := searchTime(ctx, s)
	if err != nil {
		return err
	}
	if limit := min(maxFixedPointCells, int(maxSearchTime/each)); s.Cells() > limit {
		return spec.Refuse(s.SizePointer(), "gives %d cells, and of this model about %d can be solved at once", s.Cells(), limit)
	}
	return nil
}

// FindFixedPoints solves every cell and, along a single axis, locates the bifurcations.
func FindFixedPoints(ctx context.Context, s *design.Sweep) (*FixedPoints, error) {
	if err := CheckFixedPoints(ctx, s); err != nil {
		return nil, err
	}
	f := &FixedPoints{Spec: s, Sets: make([]meanfield.Set, s.Cells()), Gaps: []meanfield.Gap{}}
	if err := f.trace(ctx); err != nil {
		return nil, err
	}
	err := inParallel(ctx, s.Cells(), func(index int) (err error) {
		if cell := s.Cell(index); f.Diagrams != nil {
			f.Sets[index] = f.Diagrams[s.CurveOf(cell)].At(cell.Coordinates[0]) // which the trace has already
		} else {
			f.Sets[index], err = FixedPointsOf(ctx, cell)
		}
		return err
	})
	for _, set := range f.Sets {
		f.note(set.Gap)
	}
	return f, err
}

func (f *FixedPoints) trace(ctx context.Context) error {
	s, curves := f.Spec, f.Spec.Curves()
	if len(s.Axes) != 1 || !s.IsContinuous(0) {
		return nil
	}
	each, err := searchTime(ctx, s)
	if err != nil {
		return err
	}
	if float64(s.Cells()+meanfield.TracingSearches*len(curves))*each > maxSearchTime/2 {
		f.note(bifurcationsSkipped)
		return nil
	}
	f.Diagrams = make([]*meanfield.Diagram, len(curves))
	err = inParallel(ctx, len(curves), func(curve int) (err error) {
		cell := s.IndexOf(curves[curve], 0)
		network := func(x float64) *model.Network { return s.CellAt(cell, []float64{x}).Network().WithoutEmptyCastes() }
		f.Diagrams[curve], err = meanfield.Trace(ctx, network, s.Axes[0].Values)
		return err
	})
	if err != nil {
		return err
	}
	for _, diagram := range f.Diagrams {
		f.note(diagram.Gap)
	}
	return nil
}

// inParallel calls work for 0 to n−1, on every core.
func inParallel(ctx context.Context, n int, work func(i int) error) error {
	var group errgroup.Group
	workers := min(n, runtime.GOMAXPROCS(0), runtime.NumCPU())
	for worker := range workers {
		group.Go(func() (err error) {
			for i := worker; i < n && err == nil; i += workers {
				if err = ctx.Err(); err == nil {
					err = work(i)
				}
			}
			return err
		})
	}
	return group.Wait()
}

func (f *FixedPoints) note(gap meanfield.Gap) {
	if gap != "" && !slices.Contains(f.Gaps, gap) {
		f.Gaps = append(f.Gaps, gap)
	}
}

// Regions names what the stable points of each cell amount to.
func (f *FixedPoints) Regions() []meanfield.Region {
	regions := make([]meanfield.Region, len(f.Sets))
	for index, set := range f.Sets {
		if c := f.Spec.Cell(index); c.HasOptions() {
			regions[index] = set.Region(c.Best())
		} else {
			regions[index] = set.RegionOfStates(c.Network().WithoutEmptyCastes())
		}
	}
	return regions
}

// Bifurcation is a bifurcation of one response.
type Bifurcation struct {
	Variant   string         `json:"variant,omitempty"`
	Response  string         `json:"response"`
	Parameter string         `json:"parameter"`
	Value     float64        `json:"value"`
	Kind      meanfield.Kind `json:"kind"`
}

// Bifurcations lists them by variant and response, then by rising value.
func (f *FixedPoints) Bifurcations() []Bifurcation {
	all, curves := []Bifurcation{}, f.Spec.Curves()
	for curve, diagram := range f.Diagrams {
		v := f.Spec.Variants[curves[curve].Variant]
		for _, b := range diagram.Bifurcations {
			all = append(all, Bifurcation{
				Variant: v.Label, Response: v.Responses[curves[curve].Place].Name(),
				Parameter: f.Spec.Axes[0].Name, Value: b.Value, Kind: b.Kind,
			})
		}
	}
	return all
}

// GroupsOf names the Groups of any of a sweep's cells, the populations first.
func GroupsOf(s *design.Sweep) (names []string) {
	for population := 0; population <= s.Options && s.Options > 0; population++ {
		names = append(names, fmt.Sprint("f_", population))
	}
	return append(names, s.TypedStates()...)
}
