package render_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/render"
	"waggle/internal/report/table"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/testkit/sweeptest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// reports gives every report of a sweep of one cell. Reading its pieces fails with broken, unless that is nil.
func reports(t *testing.T, broken error) func(context.Context, render.Options) map[string]render.Report {
	s := must(design.Read([]byte(`{"parameters":{"quality":[9,10],"swarm_size":50},"vary":{"interdependence":[0.6]},
		"responses":[],"t_max":20,"realizations":40,"seed":1}`)))
	kernel := mixed.Kernels()[0]
	computer := compute.Computer{Kernel: kernel}
	pieces := must(computer.Compute(t.Context(), s, []method.Range{{Count: s.Realizations}}, nil, nil)).Pieces
	cell := render.Cell{Cell: s.Cell(0), Kernel: kernel, Count: 7, Pieces: func(yield func(method.Piece, error) bool) {
		for _, p := range pieces {
			if !yield(p, broken) {
				return
			}
		}
	}}
	results := render.Sweep{Spec: s, Under: func(rule measure.Rule) compute.Results {
		return func(yield func(compute.Result, error) bool) {
			yield(sweeptest.Summarize(t, s, pieces, rule)[0], broken)
		}
	}}
	state := table.NewField("state", "running")
	return func(ctx context.Context, o render.Options) map[string]render.Report {
		return map[string]render.Report{
			"results":      results.Results(o, state),
			"distribution": cell.Distribution(ctx, o, state),
			"realizations": cell.Realizations(ctx, o, state),
			"time course":  cell.TimeCourse(ctx, o, state),
			"trajectories": cell.Trajectories(ctx, o, state),
			"fixed points": render.FixedPoints(ctx, s, o, kernel),
		}
	}
}

func written(r render.Report, format contract.Format) (string, error) {
	var out bytes.Buffer
	err := r.Write(&out, format)
	return out.String(), err
}

func TestTheFormatsOfAReportShowTheSameRows(t *testing.T) {
	for name, r := range reports(t, nil)(t.Context(), render.Options{}) {
		var whole struct {
			State   string
			Columns []string
			Rows    []map[string]any
		}
		must(0, json.Unmarshal([]byte(must(written(r, contract.FormatJSON))), &whole))
		lines := must(csv.NewReader(strings.NewReader(must(written(r, contract.FormatCsv)))).ReadAll())
		digest := must(r.Digest())
		if n := len(whole.Rows); n == 0 || len(lines) != n+1 || len(digest.Rows) != n || !slices.Equal(lines[0], whole.Columns) {
			t.Fatalf("%s has %d rows in JSON, %d in CSV and %d as text", name, n, len(lines)-1, len(digest.Rows))
		}
		for i, row := range whole.Rows {
			for j, column := range whole.Columns {
				text := lines[i+1][j]
				number, isNumber := row[column].(float64)
				if isNumber && must(strconv.ParseFloat(text, 64)) != number || row[column] == nil && text != "" {
					t.Fatalf("%s, row %d: %s is %v in JSON and %q in CSV", name, i, column, row[column], text)
				}
			}
		}
		if name != "fixed points" && whole.State != "running" {
			t.Errorf("%s lacks the field that it was given", name)
		}
		if svg, err := written(r, contract.FormatSvg); !strings.Contains(svg, "</svg>") {
			t.Errorf("%s has no figure: %v", name, err)
		}
	}
}

func TestWrongOptionsRefuseOnlyTheFigure(t *testing.T) {
	for name, r := range reports(t, nil)(t.Context(), render.Options{X: "nothing", Y: "nothing"}) {
		text, err := written(r, contract.FormatSvg)
		if _, refused := errors.AsType[spec.Faults](err); !refused || text != "" {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := written(r, contract.FormatCsv); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAFailureIsAnErrorAndNoPartOfATable(t *testing.T) {
	broken := errors.New("the database is away")
	ended, end := context.WithCancel(t.Context())
	end()
	unread, cancelled := reports(t, broken)(t.Context(), render.Options{}), reports(t, nil)(ended, render.Options{})
	want := func(want error, from map[string]render.Report, names ...string) {
		for _, name := range names {
			for _, format := range []contract.Format{"json", "csv", "table", "svg", "png", "pdf"} {
				if text, err := written(from[name], format); !errors.Is(err, want) || text != "" {
					t.Errorf("%s as %s: %d bytes and %v, want %v", name, format, len(text), err, want)
				}
			}
		}
	}
	want(broken, unread, "results", "distribution", "realizations", "time course")
	want(context.Canceled, cancelled, "realizations", "time course", "trajectories", "fixed points")
}
