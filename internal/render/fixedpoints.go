package render

import (
	"context"
	"sync"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/report/table"
	"waggle/internal/sim/mixed"
)

// FixedPoints reports a spec's fixed points. The kernel simulates the runs of a phase portrait.
func FixedPoints(ctx context.Context, s *design.Sweep, o Options, kernel mixed.Kernel) Report {
	solve := sync.OnceValues(whole(ctx, func() (*analysis.FixedPoints, error) { return analysis.FindFixedPoints(ctx, s) }))
	return Report{
		options: o,
		table:   tableOf(solve, report.FixedPointTable, nil),
		digest:  then(solve, func(f *analysis.FixedPoints) (table.Digest, error) { return report.FixedPointDigest(f), nil }),
		figure:  whole(ctx, func() (*chart.Figure, error) { return fixedPointFigure(ctx, s, o, kernel, solve) }),
	}
}

// fixedPointFigure computes only what the figure's plan asks for. solve gives the fixed points of every cell.
func fixedPointFigure(
	ctx context.Context, s *design.Sweep, o Options, kernel mixed.Kernel, solve func() (*analysis.FixedPoints, error),
) (*chart.Figure, error) {
	plan, err := plot.PlanFixedPoints(s, o)
	if err != nil {
		return nil, err
	}
	switch plan.Kind {
	case plot.PortraitKind:
		portraits, err := analysis.FindPortraits(ctx, s, plan.Cell.Index, kernel)
		if err != nil {
			return nil, err
		}
		return plot.Portraits(portraits...), nil
	case plot.PhasesKind:
		found, err := solve()
		if err != nil {
			return nil, err
		}
		return plan.Phases(found.Phases()), nil
	default:
		lines, err := analysis.FindBranches(ctx, s, plan.Lines)
		if err != nil {
			return nil, err
		}
		return plan.Branches(lines), nil
	}
}
