package validation

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/design"
	"waggle/internal/sim"
)

// spaceCase is a spec in space, with exact values from the master equation over every configuration of its graph, or
// with those of an independent simulator at t_max.
type spaceCase struct {
	networkCase
	ActiveLinks float64                                `json:"active_links"`
	Simulated   map[string]struct{ Mean, Sem float64 } `json:"simulated"`
}

// SpaceExact compares swarms on small graphs with their master equations.
func SpaceExact(ctx context.Context, realizations int) ([]Comparison, error) {
	return overSpaces(func(c spaceCase) ([]Comparison, error) {
		if c.At == nil {
			return nil, nil
		}
		moments, err := c.moments(ctx, "", realizations)
		if err != nil {
			return nil, err
		}
		quorums, err := c.quorums(ctx, realizations)
		if err != nil {
			return nil, err
		}
		s, err := c.spec(`{"seed":1}`)
		if err != nil {
			return nil, err
		}
		ends, err := endsOf(ctx, lastCell(s), realizations)
		// Where no run has an active link left, the share that has one may be up to about 3/n.
		links := meanOf(s.Name, "active_links", ends["active_links"], c.ActiveLinks, 0)
		links.Tolerance = max(links.Tolerance, 3/float64(realizations))
		return append(slices.Concat(moments, quorums), links), err
	})
}

// SpaceSimulated compares larger graphs and arenas with an independent simulator.
func SpaceSimulated(ctx context.Context, realizations int) ([]Comparison, error) {
	return overSpaces(func(c spaceCase) (all []Comparison, err error) {
		if c.Simulated == nil {
			return nil, nil
		}
		c.Spec["model"] = json.RawMessage(`"les"`)
		s, err := c.spec(`{"seed":1}`)
		if err != nil {
			return nil, err
		}
		ends, err := endsOf(ctx, lastCell(s), realizations)
		for _, name := range slices.Sorted(maps.Keys(c.Simulated)) {
			all = append(all, meanOf(string(c.Spec["space"]), name, ends[name], c.Simulated[name].Mean, c.Simulated[name].Sem))
		}
		return all, err
	})
}

// EveryoneHeard compares a space in which each agent hears all others with the well-mixed master equation.
func EveryoneHeard(ctx context.Context, space string, realizations int) ([]Comparison, error) {
	return overNetworks(func(c networkCase) ([]Comparison, error) { return c.moments(ctx, space, realizations) })
}

// Two spaces for EveryoneHeard.
const (
	CompleteGraph = `{"type":"complete"}`
	AllInRange    = `{"type":"arena","shape":"disc","size":1,"range":1.1,"speed":0.1,"turning":1}`
)

func overSpaces(compare func(spaceCase) ([]Comparison, error)) ([]Comparison, error) {
	return overCases("space.json", func(c spaceCase) []byte { return c.Spec["space"] }, compare)
}

func meanOf(where, measure string, sample []float64, theirs, theirError float64) Comparison {
	mean, sd := stat.MeanStdDev(sample, nil)
	return statistical(where, measure, mean, sd/math.Sqrt(float64(len(sample))), theirs, theirError)
}

// endsOf gives, by the names of the reference file, what each realization of a cell in space ends with.
func endsOf(ctx context.Context, c design.Cell, realizations int) (map[string][]float64, error) {
	ends := map[string][]float64{}
	for name := range strings.FieldsSeq("f_0 f_1 f_2 winner degree_mean isolated_share largest_component active_links") {
		ends[name] = make([]float64, realizations)
	}
	return ends, eachEnd(ctx, c, realizations, func(simulator sim.Simulator, lane, realization int) {
		f := func(population int) float64 {
			return float64(simulator.PopulationCounts(population)[lane]) / float64(c.Size())
		}
		s := simulator.(sim.Spatial).Structure(lane)
		for name, value := range (byName{
			"f_0": f(0), "f_1": f(1), "f_2": f(2), "winner": max(f(1), f(2)), "degree_mean": s.DegreeMean,
			"isolated_share": s.IsolatedShare, "largest_component": s.LargestComponent, "active_links": s.ActiveLinks,
		}) {
			ends[name][realization] = value
		}
	})
}

const listeningVoters = `"model":{"states":{"X":"rest","Y":%d},"committed":["X","Y"],
	"transitions":["X -> Y @ X * Y / (N - 1)","Y -> X @ X * Y / (N - 1)"]},"until":"quorum","t_max":1e5,"bin_width":100`

// SpaceClosedForms compares with what is known in closed form.
func SpaceClosedForms(ctx context.Context, realizations int) (all []Comparison, err error) {
	// Agent a of this graph is joined to each earlier one whose number, from 1, divides its own.
	var links []string
	degrees := make([]float64, 30)
	for a := range degrees {
		for b := range a {
			if (a+1)%(b+1) == 0 {
				links, degrees[a], degrees[b] = append(links, fmt.Sprintf("[%d,%d]", a, b)), degrees[a]+1, degrees[b]+1
			}
		}
	}
	for _, c := range []struct {
		name, measure, keys string
		want                float64
	}{
		{"Listening voters fix by their share of the degree", "p_correct", fmt.Sprintf(listeningVoters+
			`,"parameters":{"quality":[1,2],"quorum":1},"space":{"type":"graph","links":[%s],"place":{"Y":[0,1]}}`,
			2, strings.Join(links, ",")), (degrees[0] + degrees[1]) / float64(2*len(links))},
		{"A block of 6 on a ring of 20", "t_quorum", fmt.Sprintf(listeningVoters+
			`,"parameters":{"quality":[1,2],"quorum":1,"swarm_size":20},"space":{"type":"ring","degree":2,"place":{"Y":"cluster"}}`,
			6), 6 * 14 / 2},
		{"40 robots on a torus", "degree_mean", `"parameters":{"quality":[9,10],"interdependence":0.5,"swarm_size":40},
			"responses":[],"t_max":3,"space":{"type":"arena","shape":"torus","size":2,"range":0.4,"speed":1,"turning":1}`,
			39 * math.Pi * 0.16 / 4},
		// On a torus an agent is at a site for the share of its time that the site has of the floor, even across an edge.
		{"Robots that are counted at a site", "found", `"model":{"states":{"U":"rest","F":0},"committed":["U","F"],
			"transitions":["U -> F @ U * (distance(0.9, 0.9) < 0.5)","F -> U @ F * (distance(0.9, 0.9) >= 0.5)"]},
			"parameters":{"quality":[2,1],"swarm_size":10},"t_max":20,"observe":{"found":"F / N"},
			"space":{"type":"arena","shape":"torus","size":2,"range":0,"speed":1,"turning":0.5}`, math.Pi * 0.25 / 4},
	} {
		s, err := design.Read(fmt.Appendf(nil, `{%s,"realizations":%d,"seed":1}`, c.keys, realizations))
		if err != nil {
			return nil, err
		}
		row, err := lastRow(ctx, s)
		if err != nil {
			return nil, err
		}
		all = append(all, statistical(c.name, c.measure, row[c.measure], row[c.measure+"_sem"], c.want, 0))
	}
	return all, nil
}

// Kilobots compares with March-Pons's simulations of 35 motionless robots (github.com/dmarchp/TFM_code). Those are in
// discrete time, which moves a value by up to 0.01.
func Kilobots(ctx context.Context, realizations int) (all []Comparison, err error) {
	const discreteTime = 0.01
	theirs := []float64{0.394, 0.489, 0.555, 0.597, 0.624, 0.199, 0.413, 0.594, 0.734, 0.801}
	s, err := design.Read(fmt.Appendf(nil, `{
		"model":{"states":{"U":"rest","A[i]":0},
			"transitions":["U -> A[i] @ U * ((1 - λ) * 0.3 + λ * A[i] / (N - 1))","A[i] -> U @ A[i] / quality[i]"]},
		"parameters":{"quality":[7,10],"swarm_size":35},"vary":{"λ":[0.6,0.9],"r":[3,4,5,6.5,10]},
		"space":{"type":"arena","shape":"disc","size":37,"spacing":3,"range":"r"},
		"observe":{"second":"A[2] / N"},"t_max":1000,"bin_width":5,"plateau":0.6,"realizations":%d,"seed":1}`, realizations))
	if err != nil {
		return nil, err
	}
	rows, err := rowsOf(ctx, s)
	for i, row := range rows {
		c := statistical(fmt.Sprintf("λ = %v, range %v", row["λ"], row["r"]), "f₂", row["second"], row["second_sem"], theirs[i], 0)
		c.Tolerance += discreteTime
		all = append(all, c)
	}
	return all, err
}
