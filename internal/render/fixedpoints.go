package render

import (
	"context"
	"sync"

	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// FixedPoints reports a spec's fixed points.
func FixedPoints(ctx context.Context, s *spec.Spec, o Options) Report {
	solve := sync.OnceValues(func() (*sweep.FixedPoints, error) { return sweep.FindFixedPoints(ctx, s) })
	return Report{
		options: o,
		table:   tableOf(solve, report.FixedPointTable, nil),
		digest:  then(solve, func(f *sweep.FixedPoints) (table.Digest, error) { return report.FixedPointDigest(f), nil }),
		figure:  func() (*plot.Figure, error) { return plot.FixedPoints(ctx, s, o.X, o.Y) },
	}
}
