package render

import (
	"context"
	"io"

	"waggle/internal/analysis"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/report/table"
)

// Moments chooses what a snapshot shows.
type Moments struct {
	Realization int
	Times       string // as typed, with commas between them; empty for the default
	Links       bool   // the table's rows are links, and not agents
}

// Snapshot reports one realization of a cell in space, at some times.
func (c Cell) Snapshot(ctx context.Context, m Moments, o Options, fields ...table.Field) Report {
	take := func(use analysis.SnapshotUse) func() (*analysis.Snapshots, error) {
		return func() (*analysis.Snapshots, error) {
			return analysis.TakeSnapshots(ctx, c.Cell, m.Realization, m.Times, use)
		}
	}
	rows := tableOf(take(analysis.AgentRows), report.SnapshotTable, fields)
	if m.Links {
		rows = tableOf(take(analysis.LinkRows), report.LinkTable, fields)
	}
	return c.onceChosen(Report{options: o, table: rows, figure: figureOf(take(analysis.Panels), plot.Snapshots, o)})
}

// Film chooses what an animation shows. What is nil takes its default.
type Film struct {
	Realization     int
	Span            analysis.Span
	FramesPerSecond *float64
	Options         Options
}

// Animate writes one realization of a cell in space as a GIF.
func (c Cell) Animate(ctx context.Context, w io.Writer, f Film) error {
	if err := c.Cell.CheckLength(); err != nil {
		return err
	}
	frames, err := analysis.TakeFrames(ctx, c.Cell, f.Realization, f.Span)
	if err != nil {
		return err
	}
	animation, err := plot.Animation(frames, f.FramesPerSecond)
	if err != nil {
		return err
	}
	if err := f.Options.Finish(&animation.Figure); err != nil {
		return err
	}
	return refuseSize(animation.WriteGIF(w))
}
