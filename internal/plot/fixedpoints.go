package plot

import (
	"waggle/internal/analysis"
	"waggle/internal/design"
)

// The kinds of figure that fixed points have. docs/mean-field.md gives the defaults.
const (
	BranchesKind = "branches" // the fixed points along an axis
	PhasesKind   = "phases"   // regions over two axes
	PortraitKind = "portrait" // the plane of two options at one point
)

// FixedPointPlan says what must be computed for a figure of a spec's fixed points.
type FixedPointPlan struct {
	Kind  string
	Lines []*design.Sweep // for branches: the line through the grid that each panel shows
	Cell  design.Cell     // for a portrait: a cell at its point

	grid    grid
	options Options
	titles  []string // of the Lines
	group   string   // the population or state whose fraction the branches show
}

// PlanFixedPoints chooses the figure that the options ask for. It refuses wrong ones before anything is computed.
func PlanFixedPoints(s *design.Sweep, o Options) (FixedPointPlan, error) {
	if o.Figure == mapKind || o.Figure == scatterKind { // as results call theirs
		o.Figure = PhasesKind
	}
	if err := checkChoice("figure", o.Figure, BranchesKind, PhasesKind, PortraitKind); err != nil {
		return FixedPointPlan{}, err
	}
	if o.X != "" && axisNamed(s, o.X) < 0 && listedNamed(s, o.X) < 0 {
		return FixedPointPlan{}, refuse("x is %.40q, which the spec does not vary", o.X)
	}
	switch isOnePoint := len(s.Axes) == 0 && !s.HasVariants(); {
	case o.Figure == PortraitKind, o.Figure == "" && o.Y == "" && isOnePoint && analysis.HasPlane(s.Cell(0)):
		return planPortrait(s, o)
	case o.Cell != 0:
		return FixedPointPlan{}, refuse("cell chooses the point of a portrait, and this figure shows all; give figure=portrait")
	case o.Figure == "" && (o.Y == "" || listedNamed(s, o.Y) >= 0) && o.wantsScatter(s),
		o.Figure == PhasesKind, o.Figure == "" && (o.Y == "" || axisNamed(s, o.Y) >= 0) && o.wantsMap(s):
		return planPhases(s, o)
	}
	return planBranches(s, o)
}
