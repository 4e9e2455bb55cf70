package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"time"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/contract"
	"waggle/internal/measure"
	"waggle/internal/render"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

const (
	// streamTimeout lets a slow link fetch the largest table.
	streamTimeout = time.Hour
	stallTimeout  = 30 * time.Second
)

// presentation is the query parameters that say how a table is given. A route leaves nil those that it lacks.
type presentation struct {
	format                     *contract.Format
	layout                     *contract.Layout
	figure, x, y, z, by, scale *string
}

func (p presentation) read() (contract.Format, render.Options, error) {
	format, layout := valueOr(p.format, contract.FormatJSON), valueOr(p.layout, contract.LayoutWide)
	options := render.Options{
		Figure: valueOr(p.figure, ""),
		X:      valueOr(p.x, ""),
		Y:      valueOr(p.y, ""),
		Z:      valueOr(p.z, ""),
		By:     valueOr(p.by, ""),
		Scale:  valueOr(p.scale, ""),
		Narrow: layout == contract.LayoutNarrow,
	}
	switch {
	case !format.Valid():
		return format, options, problem.New(http.StatusBadRequest, "format must be json, csv, table, svg, png or pdf")
	case !layout.Valid():
		return format, options, problem.New(http.StatusBadRequest, "layout must be wide or narrow")
	}
	return format, options, nil
}

func send(w http.ResponseWriter, r render.Report, format contract.Format, sweepName, tableName string) error {
	w.Header().Set("Content-Type", format.ContentType())
	w.Header().Set("Content-Disposition", fmt.Sprintf("inline; filename=%q", format.FileName(sweepName, tableName)))
	return r.Write(patientWriter{w}, format)
}

// patientWriter waits for a slow reader, but not for one that has stopped.
type patientWriter struct{ http.ResponseWriter }

func (w patientWriter) Write(data []byte) (int, error) {
	if err := http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(stallTimeout)); err != nil {
		return 0, err
	}
	return w.ResponseWriter.Write(data)
}

func (s *server) GetResults(w http.ResponseWriter, r *http.Request, id string, p contract.GetResultsParams) {
	s.respond(w, r, streamTimeout, func(ctx context.Context) error {
		format, options, queryErr := presentation{
			format: p.Format, layout: p.Layout, figure: p.Figure, x: p.X, y: p.Y, z: p.Z, by: p.By, scale: p.Scale,
		}.read()
		status, stored, err := s.backend.Load(ctx, id)
		if err := cmp.Or(queryErr, err); err != nil {
			return err
		}
		settling := valueOr(p.Settling, contract.SettlingFluctuation)
		rule, err := backend.Rule(stored, settling)
		if err != nil {
			return err
		}
		write := func(ctx context.Context) error {
			under := func(rule measure.Rule) sweep.Results {
				return s.Store.Results(ctx, status.ID, stored, rule, 0, stored.Points())
			}
			report := render.Sweep{Spec: stored, Rule: rule, Under: under}.
				Results(options, table.NewField("state", status.State), table.NewField("settling", settling))
			return send(w, report, format, status.Name, "results")
		}
		if format == contract.FormatJSON || format == contract.FormatCsv {
			return write(ctx) // streamed, a page at a time
		}
		return s.backend.Heavy(ctx, write)
	})
}

func (s *server) FindFixedPoints(w http.ResponseWriter, r *http.Request, p contract.FindFixedPointsParams) {
	s.respond(w, r, streamTimeout, func(ctx context.Context) error {
		format, options, queryErr := presentation{format: p.Format, layout: p.Layout, figure: p.Figure, x: p.X, y: p.Y}.read()
		asked, err := readSpec(w, r)
		if err := cmp.Or(queryErr, err); err != nil {
			return err
		}
		options.Cell = valueOr(p.Cell, 0)
		return s.backend.Heavy(ctx, func(ctx context.Context) error {
			return send(w, render.FixedPoints(ctx, asked, options, s.Kernel), format, asked.Name, "fixed-points")
		})
	})
}
