package main

import (
	"cmp"
	"context"
	"flag"

	"waggle/internal/design"
	"waggle/internal/plot"
	"waggle/internal/render"
	"waggle/internal/sim/mixed"
)

var fixedPointsCommand = command{
	name: "fixed-points", operand: "SPEC",
	summary: "Find the mean-field fixed points and bifurcations.\nIt needs no database. " + specOperand,
	examples: `waggle fixed-points bifurcations --figure diagram.pdf
waggle fixed-points mine.json --set inhibition=0.5 --format csv > points.csv`,
	define: func(flags *flag.FlagSet) action {
		overrides := defineOverrides(flags)
		out := defineOutput(flags, plot.OfFixedPoints, map[string]string{
			"figure": ": branches, phases or portrait (default: by the axes)",
			"y":      " (default: the best option's fraction, such as f_2)",
		})
		return func(ctx context.Context, operand string) error {
			options, err := out.readOptions(plot.OfFixedPoints)
			if err := cmp.Or(out.check(), err); err != nil {
				return err
			}
			data, err := overrides.read(ctx, operand)
			if err != nil {
				return err
			}
			checked, err := design.Read(data)
			if err != nil {
				return withSpecExcerpts(overrides.points.withLines(err), data)
			}
			return out.write(render.FixedPoints(ctx, checked, options, mixed.Kernels()[0]).Write)
		}
	},
}
