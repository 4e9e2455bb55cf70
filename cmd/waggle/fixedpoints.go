package main

import (
	"context"
	"flag"

	"waggle/internal/render"
	"waggle/internal/spec"
)

var fixedPointsCommand = command{
	name: "fixed-points", operand: "SPEC",
	summary: "Find the mean-field fixed points and bifurcations.\nIt needs no database. " + specOperand,
	examples: `waggle fixed-points bifurcations --figure diagram.pdf
waggle fixed-points mine.json --set inhibition=0.5 --format csv > points.csv`,
	define: func(flags *flag.FlagSet) action {
		overrides := defineOverrides(flags)
		out := defineOutput(flags, "branches, phases or portrait", "the best option's fraction, such as f_2")
		return func(ctx context.Context, operand string) error {
			if err := out.check(); err != nil {
				return err
			}
			data, err := overrides.read(ctx, operand)
			if err != nil {
				return err
			}
			checked, err := spec.Read(data)
			if err != nil {
				return err
			}
			return out.write(render.FixedPoints(ctx, checked, render.Axes{X: out.options.X, Y: out.options.Y}).Write)
		}
	},
}
