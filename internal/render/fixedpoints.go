package render

import (
	"context"
	"sync"

	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// FixedPoints reports a spec's fixed points. The kernel simulates the runs of a phase portrait.
func FixedPoints(ctx context.Context, s *spec.Spec, o Options, kernel mixed.Kernel) Report {
	solve := sync.OnceValues(whole(ctx, func() (*sweep.FixedPoints, error) { return sweep.FindFixedPoints(ctx, s) }))
	return Report{
		options: o,
		table:   tableOf(solve, report.FixedPointTable, nil),
		digest:  then(solve, func(f *sweep.FixedPoints) (table.Digest, error) { return report.FixedPointDigest(f), nil }),
		figure:  whole(ctx, func() (*plot.Figure, error) { return plot.FixedPoints(ctx, s, o, kernel) }),
	}
}
