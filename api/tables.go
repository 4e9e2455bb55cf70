package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/contract"
	"waggle/internal/render"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

const (
	// streamTimeout lets a slow link fetch the largest table.
	streamTimeout = time.Hour
	stallTimeout  = 30 * time.Second
)

func chooseFormat(given *contract.Format) (contract.Format, error) {
	format := valueOr(given, contract.FormatJSON)
	if !format.Valid() {
		return "", problem.New(http.StatusBadRequest, "format must be json, csv, table, svg, png or pdf")
	}
	return format, nil
}

var unsafeInFileName = regexp.MustCompile(`[^a-z0-9]+`)

// send names the file after the sweep, in letters and digits only.
func send(w http.ResponseWriter, r render.Report, format contract.Format, name, content string) error {
	stem := strings.Trim(unsafeInFileName.ReplaceAllString(strings.ToLower(name), "-"), "-")
	extension := strings.Replace(string(format), "table", "txt", 1)
	w.Header().Set("Content-Type", format.ContentType())
	w.Header().Set("Content-Disposition", fmt.Sprintf(`inline; filename="%.60s-%s.%s"`, cmp.Or(stem, "sweep"), content, extension))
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

func (s *server) GetResults(w http.ResponseWriter, r *http.Request, id string, params contract.GetResultsParams) {
	s.respond(w, r, streamTimeout, func(ctx context.Context) error {
		settling := valueOr(params.Settling, contract.SettlingFluctuation)
		format, formatErr := chooseFormat(params.Format)
		rule, ruleErr := backend.Rule(settling)
		status, spec, err := s.backend.Load(ctx, id)
		if err := cmp.Or(formatErr, ruleErr, err); err != nil {
			return err
		}
		write := func(ctx context.Context) error {
			results := s.Store.Results(ctx, status.ID, spec, rule, 0, spec.Points())
			axes := render.Axes{X: valueOr(params.X, ""), Y: valueOr(params.Y, "")}
			return send(w, render.Results(spec, results, axes, table.NewField("state", status.State), table.NewField("settling", settling)), format, status.Name, "results")
		}
		if format == contract.FormatJSON || format == contract.FormatCsv {
			return write(ctx) // streamed, a page at a time
		}
		return s.backend.Heavy(ctx, write)
	})
}

func (s *server) GetTrajectories(w http.ResponseWriter, r *http.Request, id string, index int, params contract.GetTrajectoriesParams) {
	s.respond(w, r, streamTimeout, func(ctx context.Context) error {
		format, formatErr := chooseFormat(params.Format)
		status, cell, err := s.backend.LoadCell(ctx, id, index)
		if err := cmp.Or(formatErr, err); err != nil {
			return err
		}
		first, count := valueOr(params.First, 0), valueOr(params.Count, 5)
		if first < 0 || count < 1 {
			return problem.New(http.StatusBadRequest, "first must be at least 0, and count at least 1")
		}
		if status.EngineVersion > spec.EngineVersion {
			return problem.New(http.StatusConflict, "the sweep ran on engine version %d, and version %d would not give the same realizations", status.EngineVersion, spec.EngineVersion)
		}
		return s.backend.Heavy(ctx, func(ctx context.Context) error {
			trajectories, err := sweep.RecomputeTrajectories(ctx, cell, first, count, s.Kernel)
			if err != nil {
				return err
			}
			return send(w, render.Trajectories(trajectories), format, status.Name, fmt.Sprintf("cell-%d-trajectories", index))
		})
	})
}

func (s *server) GetDistribution(w http.ResponseWriter, r *http.Request, id string, index int, params contract.GetDistributionParams) {
	s.respond(w, r, streamTimeout, func(ctx context.Context) error {
		format, formatErr := chooseFormat(params.Format)
		status, cell, err := s.backend.LoadCell(ctx, id, index)
		if err := cmp.Or(formatErr, err); err != nil {
			return err
		}
		return s.backend.Heavy(ctx, func(ctx context.Context) error {
			distribution, err := sweep.SumDistribution(cell, s.Store.Pieces(ctx, status.ID, cell.Index))
			if err != nil {
				return err
			}
			return send(w, render.Distribution(distribution, table.NewField("state", status.State)), format, status.Name, fmt.Sprintf("cell-%d-distribution", index))
		})
	})
}

func (s *server) FindFixedPoints(w http.ResponseWriter, r *http.Request, params contract.FindFixedPointsParams) {
	s.respond(w, r, streamTimeout, func(ctx context.Context) error {
		format, formatErr := chooseFormat(params.Format)
		spec, err := readSpec(w, r)
		if err := cmp.Or(formatErr, err); err != nil {
			return err
		}
		if err := sweep.CheckFixedPoints(spec); err != nil {
			return err
		}
		return s.backend.Heavy(ctx, func(ctx context.Context) error {
			return send(w, render.FixedPoints(ctx, spec, render.Axes{X: valueOr(params.X, ""), Y: valueOr(params.Y, "")}), format, spec.Name, "fixed-points")
		})
	})
}
