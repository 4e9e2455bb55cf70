package api

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/compute"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/plot"
	"waggle/internal/render"
	"waggle/internal/report/table"
)

// readPresentation reads how a table is to be given. The options of a figure mean nothing to the other formats.
func readPresentation(r *http.Request, of plot.Subject) (contract.Format, render.Options, error) {
	query := r.URL.Query()
	format := cmp.Or(contract.Format(query.Get("format")), contract.FormatJSON)
	switch layout := cmp.Or(contract.Layout(query.Get("layout")), contract.LayoutWide); {
	case !format.Valid():
		return format, render.Options{}, problem.New(http.StatusBadRequest, "format must be json, csv, table, svg, png or pdf")
	case !layout.Valid():
		return format, render.Options{}, problem.New(http.StatusBadRequest, "layout must be wide or narrow")
	case !format.IsFigure():
		return format, render.Options{}, nil
	}
	options, err := readFigureOptions(r, of)
	return format, options, err
}

func readFigureOptions(r *http.Request, of plot.Subject) (render.Options, error) {
	given := map[string]string{}
	for name, values := range r.URL.Query() {
		given[name] = values[0]
	}
	return plot.ReadOptions(of, given)
}

func tableHeaders(format contract.Format, sweepName, tableName string) http.Header {
	return http.Header{
		"Content-Type":        {format.ContentType()},
		"Content-Disposition": {fmt.Sprintf("inline; filename=%q", format.FileName(sweepName, tableName))},
	}
}

// deliver answers with a report that has to be computed.
func (s *server) deliver(
	ctx context.Context, w http.ResponseWriter, format contract.Format, sweepName, tableName string,
	report func(context.Context) render.Report,
) error {
	_, err := s.backend.Deliver(ctx, w, tableHeaders(format, sweepName, tableName),
		func(ctx context.Context, w io.Writer) error { return report(ctx).Write(w, format) })
	return err
}

func (s *server) GetResults(w http.ResponseWriter, r *http.Request, id string, p contract.GetResultsParams) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		format, options, queryErr := readPresentation(r, plot.OfResults)
		status, stored, err := s.backend.Load(ctx, id)
		if err := cmp.Or(queryErr, err); err != nil {
			return err
		}
		settling := valueOr(p.Settling, contract.SettlingFluctuation)
		rule, err := backend.Rule(stored, settling)
		if err != nil {
			return err
		}
		options.Origin = plot.OriginOf(status.ID.String(), stored, "results")
		ratio, headers := valueOr(p.Ratio, ""), tableHeaders(format, status.Name, "results")
		write := func(ctx context.Context, w io.Writer) error {
			under := func(rule measure.Rule) compute.Results {
				return s.backend.Store.Results(ctx, status.ID, stored, rule, stored.All())
			}
			sweep, err := render.Sweep{Spec: stored, Rule: rule, Under: under}.WithRatio(ctx, ratio)
			if err != nil {
				return err
			}
			return sweep.Results(options, table.NewField("state", status.State), table.NewField("settling", settling)).
				Write(w, format)
		}
		// A ratio is heavy in any format, because its error may need realizations to be simulated again.
		if ratio != "" || format != contract.FormatJSON && format != contract.FormatCsv {
			_, err := s.backend.Deliver(ctx, w, headers, write)
			return err
		}
		maps.Copy(w.Header(), headers)
		return stream(r.Context(), w, write)
	})
}

func (s *server) FindFixedPoints(w http.ResponseWriter, r *http.Request, _ contract.FindFixedPointsParams) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		format, options, queryErr := readPresentation(r, plot.OfFixedPoints)
		asked, err := s.backend.ReadSpec(ctx, w, r)
		if err := cmp.Or(queryErr, err); err != nil {
			return err
		}
		return s.deliver(ctx, w, format, asked.Name, "fixed-points", func(ctx context.Context) render.Report {
			return render.FixedPoints(ctx, asked, options, s.Kernel)
		})
	})
}
