package main

import (
	"context"
	"flag"

	"waggle/internal/design"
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
		out := defineOutput(flags, "branches, phases or portrait", "the best option's fraction, such as f_2")
		flags.IntVar(&out.options.Cell, "cell", 0, "the `cell` that a portrait shows")
		return func(ctx context.Context, operand string) error {
			if err := out.check(); err != nil {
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
			return out.write(render.FixedPoints(ctx, checked, out.options, mixed.Kernels()[0]).Write)
		}
	},
}
