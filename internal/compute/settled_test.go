package compute_test

import (
	"fmt"
	"math"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
)

// bothWays runs the last cell of a spec in full, and until it has settled.
func bothWays(t *testing.T, keys string, count int) (results [2]compute.Result, computed [2]compute.Computed) {
	for i, until := range []string{"t_max", "settled"} {
		s := specOf(t, fmt.Sprintf(`%s,"seed":1,"realizations":%d,"until":%q`, keys, count, until))
		computed[i] = computeRanges(t, s, method.Range{Cell: s.Cells() - 1, Count: count})
		results[i] = summarize(t, s, computed[i].Pieces)[s.Cells()-1]
	}
	return results, computed
}

func TestStoppedRunsGiveWhatFullOnesDoForFewerEvents(t *testing.T) {
	t.Parallel()
	for _, keys := range []string{
		`"parameters":{"quality":[9,10],"interdependence":0.6},"responses":[]`,
		`"parameters":{"quality":[8,9,10],"interdependence":0.6,"swarm_size":500},` + sharp,
		zealotModel + `,"parameters":{"quality":[1,1.05],"zealots":0.03,"swarm_size":500},"t_max":600`,
	} {
		r, computed := bothWays(t, keys+`,"observe":{"free":"U"}`, 3000)
		full, short := r[0], r[1]
		// The streams are the same, so the two differ by far less than their errors.
		if computed[1].Events*5 > computed[0].Events || full.PBest != short.PBest || fmt.Sprint(full.Warnings) != fmt.Sprint(short.Warnings) ||
			math.Abs(full.TSS.Value-short.TSS.Value) > 2*short.TSS.Error || !agree(full.Observed[0].Estimate, short.Observed[0].Estimate, 0) ||
			short.Observed[0].Error < full.Observed[0].Error {
			t.Errorf("%s: %d events give %+v\nand %d give %+v", keys, computed[0].Events, full.Summary, computed[1].Events, short.Summary)
		}
		var distributions [2]analysis.Distribution
		for i := range r {
			distributions[i] = must(analysis.SumDistribution(r[i].Cell, piecesOf(r[i].Cell, computed[i].Pieces)))
		}
		for population, probabilities := range distributions[0].Probabilities {
			gap := 0.0
			for class, p := range probabilities {
				if gap += p - distributions[1].Probabilities[population][class]; math.Abs(gap) > 0.03 {
					t.Fatalf("%s: the distributions of population %d are %v apart", keys, population, gap)
				}
			}
		}
	}
}

func TestWhatDoesNotSettleForGoodRunsInFull(t *testing.T) {
	t.Parallel()
	for why, keys := range map[string]string{
		"the lead changes hands":    `"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":100},"responses":[]`,
		"it seldom does":            `"parameters":{"quality":[10,10],"interdependence":0.3,"swarm_size":250},"responses":[]`,
		"there is one mixed state":  `"parameters":{"quality":[9,10],"interdependence":0.05},"responses":[],"t_max":200`,
		"rates depend on t":         rampModel + `,"parameters":{"quality":[1,1.1],"swarm_size":200},"t_max":40`,
		"each run ends elsewhere":   `"model":{"states":{"U":"rest","A[i]":[1,9]},"transitions":["U -> A[i] @ U * A[i] / N"]},"parameters":{"quality":[1,2]},"t_max":40`,
		"t_max ends before they do": `"parameters":{"quality":[9,10],"interdependence":0.3},"responses":[],"t_max":8`,
	} {
		_, computed := bothWays(t, keys, 400)
		if full, short := computed[0].Pieces[0], computed[1].Pieces[0]; string(full.Tally) != string(short.Tally) || string(full.Histogram) != string(short.Histogram) {
			t.Errorf("runs were stopped, though %s", why)
		}
	}
}

func TestStoppedRunsDependOnTheSeedAlone(t *testing.T) {
	t.Parallel()
	s := specOf(t, `"parameters":{"quality":[9,10],"interdependence":0.8,"swarm_size":150},"t_max":80,"seed":1,
		"until":"settled","realizations":17000,`+sharp)
	whole := computeAll(t, s, mixed.Kernels()[0], math.Inf(1), nil)
	var parts []method.Piece
	for cell := range s.Cells() {
		for _, r := range [][2]int{{16390, 610}, {100, 16290}, {0, 100}} { // across the start of the second block
			parts = append(parts, computeRanges(t, s, method.Range{Cell: cell, First: r[0], Count: r[1]}).Pieces...)
		}
	}
	if a, b := csvOf(t, s, whole), csvOf(t, s, parts); a != b {
		t.Errorf("%s\nand cut otherwise\n%s", a, b)
	}
}
