package render_test

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"image/gif"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/render"
	"waggle/internal/sim/mixed"
)

const (
	movingOnTorus = `{"type":"arena","shape":"torus","size":10,"range":2,"speed":0.5,"turning":1}`
	squareLattice = `{"type":"lattice","degree":4}`
	sparseGraph   = `{"type":"random","degree":1.5}`
)

func cellIn(space string, agents int) render.Cell {
	s := must(design.Read(fmt.Appendf(nil, `{"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":%d},
		"responses":[],"t_max":20,"bin_width":1,"realizations":4,"seed":1,"space":%s}`, agents, space)))
	return render.Cell{Cell: s.Cell(0), Kernel: mixed.Portable}
}

func snapshotAs(t *testing.T, c render.Cell, m render.Moments, format contract.Format) (*bytes.Buffer, error) {
	var out bytes.Buffer
	return &out, c.Snapshot(t.Context(), m, render.Options{}).Write(&out, format)
}

func snapshotRows(t *testing.T, c render.Cell, m render.Moments) [][]string {
	return must(csv.NewReader(must(snapshotAs(t, c, m, contract.FormatCsv))).ReadAll())[1:]
}

func TestSnapshotsHaveTheCountsOfTheTrajectory(t *testing.T) {
	const agents, realization = 49, 2
	for _, space := range []string{movingOnTorus, squareLattice, sparseGraph, `{"type":"complete"}`} {
		c := cellIn(space, agents)
		path := must(analysis.RecomputeTrajectories(t.Context(), c.Cell, realization, 1, c.Kernel)).Simulated[0]
		counts := map[string]float64{}
		for _, row := range snapshotRows(t, c, render.Moments{Realization: realization, Times: "20, 0,7,3,7"}) {
			counts[row[0]+" "+row[3]]++
		}
		for _, edge := range []int{0, 3, 7, 20} {
			for population := range path {
				if got, want := counts[fmt.Sprint(edge, population)]/agents, path[population][edge]; got != want {
					t.Errorf("%s: f_%d at t = %d is %v, and %v in the trajectory", space, population, edge, got, want)
				}
			}
		}
	}
}

func TestLinksAreThePairsWithinRangeAtEachTime(t *testing.T) {
	c := cellIn(movingOnTorus, 40)
	var got, want []string
	for _, row := range snapshotRows(t, c, render.Moments{Links: true}) {
		got = append(got, strings.Join(row, " "))
	}
	apart := func(a, b string) float64 {
		return math.Remainder(must(strconv.ParseFloat(a, 64))-must(strconv.ParseFloat(b, 64)), 10)
	}
	agents := snapshotRows(t, c, render.Moments{})
	for i, a := range agents {
		for _, b := range agents[i+1:] {
			if a[0] == b[0] && math.Hypot(apart(a[4], b[4]), apart(a[5], b[5])) <= 2 {
				want = append(want, a[0]+" "+a[1]+" "+b[1])
			}
		}
	}
	slices.Sort(got)
	if slices.Sort(want); len(agents) != 4*40 || len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("%d rows of agents have %d pairs within range, and there are %d links", len(agents), len(want), len(got))
	}
}

func TestLayoutKeepsNeighboursCloseAndNeverChanges(t *testing.T) {
	for _, agents := range []int{200, 3000} { // with all pairs, and with pivots
		c, m := cellIn(sparseGraph, agents), render.Moments{Times: "1"}
		rows, later := snapshotRows(t, c, m), snapshotRows(t, c, render.Moments{Times: "2"})
		places := map[string]complex128{}
		for i, row := range rows {
			x, y := must(strconv.ParseFloat(row[4], 64)), must(strconv.ParseFloat(row[5], 64))
			if places[row[1]] = complex(x, y); !(max(math.Abs(x), math.Abs(y)) <= 1) || !slices.Equal(row[4:], later[i][4:]) {
				t.Fatalf("an agent is at %v, and later at %v", row, later[i])
			}
		}
		m.Links = true
		links, length := snapshotRows(t, c, m), 0.0
		for _, link := range links {
			d := places[link[1]] - places[link[2]]
			length += math.Hypot(real(d), imag(d)) / float64(len(links))
		}
		if length > 0.15 { // places at random would give about 0.9
			t.Errorf("%d agents: a link is %v long on average", agents, length)
		}
	}
}

func TestAgentsNamesStayText(t *testing.T) {
	c := cellIn(`{"type":"graph","directed":true,"links":[["=1+1","<b>&"],["<b>&","007"]]}`, 3)
	rows := snapshotRows(t, c, render.Moments{Times: "0", Links: true})
	for _, want := range []string{"0 '=1+1 <b>&", "0 <b>& 007"} {
		if !slices.ContainsFunc(rows, func(row []string) bool { return strings.Join(row, " ") == want }) {
			t.Errorf("the links are %q, without %q", rows, want)
		}
	}
	svg := must(snapshotAs(t, c, render.Moments{}, contract.FormatSvg))
	if err := xml.Unmarshal(svg.Bytes(), new(struct{})); err != nil || !strings.Contains(svg.String(), "&lt;b&gt;&amp;") {
		t.Errorf("the SVG lacks the name, or is broken: %v", err)
	}
}

func TestLargeSwarmsHaveSmallFigures(t *testing.T) {
	c := cellIn(`{"type":"arena","shape":"disc","size":100,"range":1}`, 20_000)
	for _, format := range []contract.Format{contract.FormatSvg, contract.FormatPdf} {
		if size := must(snapshotAs(t, c, render.Moments{Times: "1"}, format)).Len(); size > 400_000 {
			t.Errorf("the %s has %d bytes", format, size)
		}
	}
}

func TestSnapshotsAreRefusedWithWhatWouldWork(t *testing.T) {
	small, wellMixed := cellIn(squareLattice, 49), cellIn(squareLattice, 49)
	wellMixed.Cell.Space = nil
	for want, asked := range map[string]struct {
		cell    render.Cell
		moments render.Moments
	}{
		`give the spec a "space"`: {wellMixed, render.Moments{}},
		"t_max of 20":             {small, render.Moments{Times: "1,20.5"}},
		"times has NaN":           {small, render.Moments{Times: "nan"}},
		"such as 0,10,100":        {small, render.Moments{Times: "1;2"}},
		"from 0 to 3":             {small, render.Moments{Realization: 4}},
		"give at most 2":          {cellIn(squareLattice, 1_000_000), render.Moments{Times: "0,1,2"}},
		"4,498,500 links":         {cellIn(`{"type":"complete"}`, 3000), render.Moments{Links: true}},
	} {
		_, err := snapshotAs(t, asked.cell, asked.moments, contract.FormatCsv)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnimationHasTheFramesAskedFor(t *testing.T) {
	for _, space := range []string{movingOnTorus, squareLattice, sparseGraph} {
		var out bytes.Buffer
		film := render.Film{Span: analysis.Span{Start: new(1.0), Frames: new(7)}, FramesPerSecond: new(4.0)}
		if err := cellIn(space, 49).Animate(t.Context(), &out, film); err != nil {
			t.Fatal(err)
		}
		g := must(gif.DecodeAll(&out))
		if len(g.Image) != 7 || g.Delay[0] != 25 || bytes.Equal(g.Image[1].Pix, g.Image[6].Pix) {
			t.Errorf("%s: %d frames with the delays %v, or frames that do not change", space, len(g.Image), g.Delay)
		}
	}
	for want, film := range map[string]render.Film{
		"from 2 to 251":  {Span: analysis.Span{Frames: new(1)}},
		"t_max of 20":    {Span: analysis.Span{End: new(21.0)}},
		"before the end": {Span: analysis.Span{Start: new(20.0)}},
		"0.1 to 50":      {FramesPerSecond: new(0.0)},
	} {
		err := cellIn(squareLattice, 49).Animate(t.Context(), new(bytes.Buffer), film)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
