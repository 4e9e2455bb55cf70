package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/host/contract"
	"waggle/internal/plot"
	"waggle/internal/render"
	"waggle/internal/report/table"
)

// cellRequest asks for one of a cell's tables.
type cellRequest struct {
	subject      plot.Subject
	name         string
	report       func(render.Cell, context.Context, render.Options, ...table.Field) render.Report
	first, count *int
	settling     *contract.Settling // nil for a table that no rule bears on
}

func (s *server) sendCellTable(w http.ResponseWriter, r *http.Request, id string, index int, asked cellRequest) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		format, options, queryErr := readPresentation(r, asked.subject)
		status, stored, cell, err := s.backend.LoadCell(ctx, id, index)
		if err := cmp.Or(queryErr, err); err != nil {
			return err
		}
		source := render.Cell{Cell: cell, Kernel: s.Kernel, First: valueOr(asked.first, 0), Count: valueOr(asked.count, 0)}
		if source.First < 0 || asked.count != nil && source.Count < 1 {
			return problem.New(http.StatusBadRequest, "first must be at least 0, and count at least 1")
		}
		fields := []table.Field{table.NewField("state", status.State)}
		if asked.settling != nil {
			if source.Rule, err = backend.Rule(stored, *asked.settling); err != nil {
				return err
			}
			fields = append(fields, table.NewField("settling", *asked.settling))
		}
		options.Origin = plot.OriginOf(status.ID.String(), stored, fmt.Sprintf("cell %d, %s", index, asked.subject))
		name := fmt.Sprintf("cell-%d-%s", index, asked.name)
		return s.deliver(ctx, w, format, status.Name, name, func(ctx context.Context) render.Report {
			source.Pieces = s.Store.Pieces(ctx, status.ID, index)
			return asked.report(source, ctx, options, fields...)
		})
	})
}

func (s *server) GetTrajectories(
	w http.ResponseWriter, r *http.Request, id string, cell int, p contract.GetTrajectoriesParams,
) {
	const defaultCount = 5
	s.sendCellTable(w, r, id, cell, cellRequest{
		subject: plot.OfTrajectories,
		name:    "trajectories",
		report:  render.Cell.Trajectories,
		first:   p.First,
		count:   cmp.Or(p.Count, new(defaultCount)),
	})
}

func (s *server) GetRealizations(
	w http.ResponseWriter, r *http.Request, id string, cell int, p contract.GetRealizationsParams,
) {
	s.sendCellTable(w, r, id, cell, cellRequest{
		subject:  plot.OfRealizations,
		name:     "realizations",
		report:   render.Cell.Realizations,
		first:    p.First,
		count:    p.Count,
		settling: cmp.Or(p.Settling, new(contract.SettlingFluctuation)),
	})
}

func (s *server) GetTimeCourse(
	w http.ResponseWriter, r *http.Request, id string, cell int, p contract.GetTimeCourseParams,
) {
	s.sendCellTable(w, r, id, cell, cellRequest{
		subject: plot.OfTimeCourse,
		name:    "time-course",
		report:  render.Cell.TimeCourse,
		count:   p.Count,
	})
}

func (s *server) GetDistribution(
	w http.ResponseWriter, r *http.Request, id string, cell int, _ contract.GetDistributionParams,
) {
	s.sendCellTable(w, r, id, cell, cellRequest{
		subject: plot.OfDistribution,
		name:    "distribution",
		report:  render.Cell.Distribution,
	})
}
