package compute_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/testkit/sweeptest"
)

// ratiosOf gives the results of some of a sweep's cells, with the ratio of a measure.
func ratiosOf(t *testing.T, s *design.Sweep, name string, cells design.Span) (all []compute.Result) {
	results := sweeptest.Results(t, s)
	read := func(span design.Span) compute.Results {
		return func(yield func(compute.Result, error) bool) {
			for _, r := range results[span.First:span.End] {
				if !yield(r, nil) {
					return
				}
			}
		}
	}
	for r, err := range sweeptest.Must(compute.NewRatio(s, name)).Over(t.Context(), measure.Fluctuation, cells, read) {
		all = append(all, sweeptest.Must(r, err))
	}
	return all
}

const smallSwarm = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":20,"quorum":0.6},`

// Over many seeds, the ratio must scatter by as much as its error says.
func TestARatiosErrorIsItsScatterOverSeeds(t *testing.T) {
	const seeds = 100
	for name, c := range map[string]struct{ measure, keys string }{
		"independent": {"t_quorum", smallSwarm + `"until":"quorum","variants":[{"label":"a"},{"label":"b","parameters":{"swarm_size":21}}]`},
		"same paths":  {"t_quorum", smallSwarm + `"until":"quorum","variants":[{"label":"a"},{"label":"b","parameters":{"quorum":0.65}}]`},
		"opposed": {"p_best", `"model":"generic","parameters":{"discovery":0.1,"abandonment":0.1,"recruitment":1,"inhibition":1,
			"swarm_size":10},"variants":[{"label":"a","parameters":{"quality":[1,2]}},{"label":"b","parameters":{"quality":[2,1]}}]`},
	} {
		var values, errors []float64
		for seed := range seeds {
			s := sweeptest.Read(t, fmt.Sprintf(`%s,"responses":[],"realizations":256,"t_max":30,"bin_width":5,"seed":%d`, c.keys, seed))
			r := ratiosOf(t, s, c.measure, s.PointOf(1))[0]
			values, errors = append(values, r.Ratio.Value), append(errors, r.Ratio.Error)
		}
		mean, scatter := stat.MeanStdDev(values, nil)
		covered := 0
		for i, value := range values {
			if math.Abs(value-mean) <= 1.96*errors[i] {
				covered++
			}
		}
		// The scatter of 100 values is itself uncertain by 7%.
		honesty := scatter / stat.Mean(errors, nil)
		if t.Logf("%s: scatter over error %.2f, %d covered", name, honesty, covered); !(math.Abs(honesty-1) < 0.21) || covered < 88 {
			t.Errorf("%s: the error is not honest", name)
		}
	}
}

func TestRatiosOfTheSameNumbersHaveNoError(t *testing.T) {
	s := sweeptest.Read(t, smallSwarm+`"responses":[],"realizations":64,"t_max":30,"seed":1,
		"variants":[{"label":"a"},{"label":"twin"},{"label":"other quorum","parameters":{"quorum":0.7}}]`)
	for _, r := range ratiosOf(t, s, "p_best", s.All()) {
		if r.Ratio != (measure.Estimate{Value: 1}) {
			t.Errorf("%s has the ratio %v", r.Cell.Name(), r.Ratio)
		}
	}
}

func TestWithoutVariantsTheRatioOfPsiIsChi(t *testing.T) {
	s := sweeptest.Read(t, `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":200},"realizations":16,"t_max":100,"seed":1`)
	for _, r := range ratiosOf(t, s, "psi", s.All()) {
		if r.Ratio != r.Chi {
			t.Errorf("%s has the ratio %v, and χ %v", r.Cell.Name(), r.Ratio, r.Chi)
		}
	}
}

func TestARatioInheritsTheWarningsThatBearOnIt(t *testing.T) {
	s := sweeptest.Read(t, smallSwarm+`"realizations":64,"t_max":10,"seed":1,"responses":[],
		"variants":[{"label":"slow","parameters":{"quorum":0.8}},{"label":"fast","parameters":{"interdependence":0.5}}]`)
	for name, want := range map[string]bool{"t_quorum": true, "p_best": false} {
		if r := ratiosOf(t, s, name, s.All())[1]; slices.Contains(r.Warnings, "reference_undecided") != want {
			t.Errorf("the ratio of %s has the warnings %v", name, r.Warnings)
		}
	}
}
