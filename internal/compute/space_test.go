package compute_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/measure"
	"waggle/internal/testkit/sweeptest"
)

const smallSwarmIn = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":36},"responses":[],"t_max":20,` +
	`"realizations":16,"seed":1,"space":`

func withRate(rate, rest string) string {
	return `"model":{"states":{"U":"rest","A[i]":4},"transitions":["U -> A[i] @ ` + rate + `","A[i] -> U @ A[i] / quality[i]"]},` +
		`"t_max":10,"realizations":16,"seed":1,` + rest
}

func TestASpaceThatCannotExistIsRefusedWithTheNearestThatCan(t *testing.T) {
	const pair = `"parameters":{"quality":[1,2],"swarm_size":36}`
	for keys, words := range map[string]string{
		smallSwarmIn + `{"type":"ring","degree":3}`:                                      "take 2 or 4",
		smallSwarmIn + `{"type":"ring","degree":"k"},"vary":{"k":[2,4,5]}`:               "take 4 or 6",
		smallSwarmIn + `{"type":"lattice","degree":4},"vary":{"swarm_size":[1000]}`:      "961 or 1024",
		smallSwarmIn + `{"type":"regular","degree":3},"vary":{"swarm_size":[35]}`:        "take 2 or 4",
		smallSwarmIn + `{"type":"random","degree":36}`:                                   "only 35 others",
		smallSwarmIn + `{"type":"random","degree":4,"rewiring":0.1}`:                     "small_world",
		smallSwarmIn + `{"type":"arena","shape":"disc","size":10,"range":2,"spacing":3}`: "lower it to",
		smallSwarmIn + `{"type":"ring","degree":2},"method":"exact"`:                     "well-mixed",
		withRate("U * (x > 0)", pair+`,"space":{"type":"ring","degree":2}`):              "arena",
	} {
		_, err := design.Read([]byte("{" + keys + "}"))
		sweeptest.WantRefusal(t, err, words)
	}
}

func TestEachSpaceIsStoredWholeAndReusesNoOther(t *testing.T) {
	const disc = `{"type":"arena","shape":"disc","size":10,"range":3`
	var earlier []*design.Sweep
	for _, space := range []string{
		`null`, `{"type":"ring","degree":4}`, `{"type":"ring","degree":6}`, `{"type":"lattice","degree":4}`,
		`{"type":"random","degree":4}`, `{"type":"random","degree":4,"redraw":false}`, `{"type":"regular","degree":4}`,
		`{"type":"small_world","degree":4,"rewiring":0.1}`, `{"type":"small_world","degree":4,"rewiring":0.2}`,
		`{"type":"scale_free","degree":4}`, `{"type":"graph","agents":36,"links":[[0,1],[1,2]]}`,
		`{"type":"graph","agents":36,"links":[[0,1],[1,3]]}`, `{"type":"graph","agents":36,"links":[[0,1],[1,2]],"directed":true}`,
		disc + `}`, disc + `.5}`, disc + `,"spacing":0.5}`, disc + `,"speed":1}`, disc + `,"speed":1,"turning":1}`,
		`{"type":"arena","shape":"torus","size":10,"range":3}`, `{"type":"arena","shape":"torus","size":11,"range":3}`,
	} {
		s := specOf(t, smallSwarmIn+space)
		if slices.ContainsFunc(earlier, func(other *design.Sweep) bool { return shareAKey(other, s) }) {
			t.Errorf("%s has the key of another space", space)
		}
		if stored := must(design.Load(s.JSON(), engine.Version)); !shareAKey(s, stored) {
			t.Errorf("%s is another space once it is stored: %s", space, s.JSON())
		}
		earlier = append(earlier, s)
	}
}

func TestAnAxisOverASpaceReusesItsCells(t *testing.T) {
	first := specOf(t, smallSwarmIn+`{"type":"random","degree":4}`)
	second := specOf(t, smallSwarmIn+`{"type":"random","degree":"2 * k"},"vary":{"k":[3,2]}`)
	if !checkReuse(t, first, second, "a random graph, and an axis over its degree") {
		t.Error("nothing was reused")
	}
}

func TestTheNamesOfSpaceInAWellMixedSwarmAndAsAUsersOwn(t *testing.T) {
	const pair = `"parameters":{"quality":[1,2],"swarm_size":33`
	for _, same := range [][2]string{
		{withRate("U * near(A[i]) / degree", pair+"}"), withRate("U * A[i] / (N - 1)", pair+"}")},
		{
			withRate("U * x * degree", pair+`,"x":0.5,"degree":4},"space":{"type":"arena","shape":"disc","size":9,"range":2}`),
			withRate("U * a * b", pair+`,"a":0.5,"b":4},"space":{"type":"arena","shape":"disc","size":9,"range":2}`),
		},
	} {
		got, want := sweeptest.Results(t, specOf(t, same[0]))[0], sweeptest.Results(t, specOf(t, same[1]))[0]
		if got.FBestSim != want.FBestSim || !(got.FBestSim > 0) {
			t.Errorf("%s gives %v, want %v", same[0], got.FBestSim, want.FBestSim)
		}
	}
}

func TestErrorsInSpaceAreTheScatterOverSeeds(t *testing.T) {
	t.Parallel()
	const seeds = 100
	values, squaredErrors := map[string][]float64{}, map[string]float64{}
	for seed := range seeds {
		r := sweeptest.Results(t, specOf(t, fmt.Sprintf(`"parameters":{"quality":[5,10],"interdependence":0.6,"swarm_size":50},
			"responses":[],"t_max":60,"realizations":64,"space":{"type":"random","degree":5},"seed":%d`, seed)))[0]
		for name, e := range map[string]measure.Estimate{
			"psi": r.Psi, "degree_mean": r.Structure.DegreeMean, "active_links": r.Structure.ActiveLinks,
		} {
			values[name] = append(values[name], e.Value)
			squaredErrors[name] += e.Error * e.Error / seeds
		}
	}
	for name, all := range values {
		// The scatter of 100 values is itself known to 7%, and this allows three times that.
		if ratio := stat.StdDev(all, nil) / math.Sqrt(squaredErrors[name]); !(math.Abs(ratio-1) < 0.21) {
			t.Errorf("%s scatters by %.2f of its error", name, ratio)
		}
	}
}
