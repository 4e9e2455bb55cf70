package render_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/host/contract"
	"waggle/internal/render"
	"waggle/internal/report"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/testkit/sweeptest"
)

func TestExpressionsGiveEachCellItsLengthAndItsColumns(t *testing.T) {
	const keys = `"parameters":{"quality":[9,10],"interdependence":0.6,"span":2},"responses":[],"realizations":2,
		"vary":{"swarm_size":[10,30]},"t_max":"span * N","bin_width":"N / 100"`
	for _, more := range []string{"", `,"variants":[{"label":"plain"},{"label":"solved","method":"exact"}]`} {
		s := sweeptest.Must(design.Load(sweeptest.Read(t, keys+more).JSON(), engine.Version))
		r, layout := sweeptest.Results(t, s)[1], report.NewLayout(s, nil)
		column := slices.Index(layout.Columns(), "t_max")
		if r.Cell.Length != (spec.Length{TMax: 60, BinWidth: 0.3}) || column < 0 ||
			fmt.Sprint(layout.Row(r)[column:column+2]) != fmt.Sprint(layout.Row(r)[:0].Numbers(60, 0.3)) {
			t.Errorf("%v in the row %v", r.Cell.Length, layout.Row(r))
		}
	}
	if _, err := design.Load(sweeptest.Read(t, keys+`,"method":"exact"`).JSON(), engine.Version); err != nil {
		t.Error(err)
	}
}

func TestABadLengthIsRefused(t *testing.T) {
	for keys, words := range map[string]string{
		sweeptest.Pair + `,"vary":{"swarm_size":[50,10]},"t_max":"N - 10"`:     "gives 0, which must be",
		sweeptest.Pair + `,"t_max":"N^2"`:                                      "raise bin_width",
		sweeptest.Pair + `,"t_max":"A[1]"`:                                     "/t_max",
		sweeptest.Pair + `,"bin_width":"automatic"`:                            "/bin_width",
		sweeptest.RampModel + `,"parameters":{"quality":[1,2]},"t_max":"auto"`: "depends on t",
	} {
		_, err := design.Read([]byte("{" + keys + "}"))
		sweeptest.WantRefusal(t, err, words)
	}
}

func TestACellsTablesWaitForItsLength(t *testing.T) {
	s := sweeptest.Read(t, sweeptest.RampModel+`,"parameters":{"quality":[1,2],"swarm_size":30},"t_max":20,
		"bin_width":"auto","realizations":2,"seed":1`)
	rows := func() (count int, err error) {
		cell := render.Cell{Cell: s.Cell(0), Kernel: mixed.Portable, Count: 1}
		var csv strings.Builder
		err = cell.Trajectories(t.Context(), render.Options{}).Write(&csv, contract.FormatCsv)
		return strings.Count(csv.String(), "\n") - 1, err
	}
	_, err := rows()
	sweeptest.WantRefusal(t, err, "have not chosen")
	c := sweeptest.Results(t, s)[0].Cell
	// The realization and the mean field each have a row at every edge.
	if count, err := rows(); err != nil || c.TMax != 20 || c.BinWidth >= 1 || count != 2*(c.Settings().Bins+1) {
		t.Errorf("%v gives %d rows: %v", c.Length, count, err)
	}
}
