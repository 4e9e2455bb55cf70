package api

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/analysis"
	"waggle/internal/host/contract"
	"waggle/internal/plot"
	"waggle/internal/render"
	"waggle/internal/report/table"
)

func (s *server) GetSnapshot(w http.ResponseWriter, r *http.Request, id string, cell int, p contract.GetSnapshotParams) {
	moments := render.Moments{
		Realization: valueOr(p.Realization, 0), Times: valueOr(p.Times, ""), Links: valueOr(p.Links, false),
	}
	name := "snapshot"
	if moments.Links {
		name = "links"
	}
	s.sendCellTable(w, r, id, cell, cellRequest{
		subject: plot.OfSnapshot,
		name:    name,
		report: func(c render.Cell, ctx context.Context, o render.Options, fields ...table.Field) render.Report {
			return c.Snapshot(ctx, moments, o, fields...)
		},
	})
}

func (s *server) GetAnimation(w http.ResponseWriter, r *http.Request, id string, index int, p contract.GetAnimationParams) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		if p.Format != nil && contract.Format(*p.Format) != contract.FormatGif {
			return problem.New(http.StatusBadRequest, "an animation's format is gif; the cell's snapshot has the others")
		}
		options, queryErr := readFigureOptions(r, plot.OfAnimation)
		status, stored, cell, err := s.backend.LoadCell(ctx, id, index)
		if err := cmp.Or(queryErr, err); err != nil {
			return err
		}
		options.Origin = plot.OriginOf(status.ID.String(), stored, fmt.Sprintf("cell %d, animation", index))
		film := render.Film{
			Realization: valueOr(p.Realization, 0), FramesPerSecond: p.Fps, Options: options,
			Span: analysis.Span{Start: p.Start, End: p.End, Frames: p.Frames},
		}
		headers := tableHeaders(contract.FormatGif, status.Name, fmt.Sprintf("cell-%d-animation", index))
		_, err = s.backend.Deliver(ctx, w, headers, func(ctx context.Context, w io.Writer) error {
			return render.Cell{Cell: cell}.Animate(ctx, w, film)
		})
		return err
	})
}
