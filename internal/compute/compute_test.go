package compute_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/report"
	"waggle/internal/sim/mixed"
)

func summarize(t *testing.T, s *design.Sweep, pieces []method.Piece) []compute.Result {
	return summarizeBy(t, s, pieces, measure.Fluctuation)
}

func csvOf(t *testing.T, s *design.Sweep, pieces []method.Piece) string {
	var out strings.Builder
	if err := report.ResultTable(s, func(yield func(compute.Result, error) bool) {
		for _, r := range summarize(t, s, pieces) {
			yield(r, nil)
		}
	}).WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var builtInSpecs = []string{
	`"parameters":{"quality":[9,10],"swarm_size":150},"vary":{"interdependence":{"from":0.11,"to":0.93,"count":3,"scale":"log"}},"t_max":60.5`,
	`"model":"best_of_n","parameters":{"quality":[1.1,1.3,1.7,1.7,0.9],"social":2.3,"independent":0.07,"swarm_size":77,"initial":0.1},"t_max":9,"bin_width":0.3`,
	`"model":"quality_weighted","parameters":{"quality":[1,1.05],"noise":0.15,"swarm_size":30011},"t_max":2,"responses":[{"type":"piecewise","points":[[0,0.1],[0.3,0.7],[1,0.9]]}]`,
	`"model":"value_sensitive","parameters":{"quality":[3,3.1,2.9],"inhibition":3.3,"swarm_size":40},"t_max":7,"bin_width":0.1`,
	`"parameters":{"quality":[9,10],"discovery":[0.1,1e-9],"interdependence":0.3,"swarm_size":50,"initial_2":0.1},"t_max":40`,
}

// If this fails, either a CPU computes other bits, or a new engine version must be added with its digest.
func TestSeedsGiveTheNumbersOfEachEngineVersion(t *testing.T) {
	t.Parallel()
	const few, sharp = `,"realizations":37`, `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`
	var first []string
	for _, keys := range builtInSpecs {
		first = append(first, keys+few)
	}
	second := append(slices.Clone(first),
		zealotModel+`,"parameters":{"quality":[1,1.1],"zealots":[0.1,0.05],"swarm_size":40,"quorum":0.7},"t_max":20,"observe":{"x":"log(1+A[1])/3"}`+few,
		rampModel+`,"parameters":{"quality":[1,1.1],"swarm_size":50,"quorum":0.6,"quorum_after":1.5},"t_max":12,"until":"quorum"`+few,
		`"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":200},"t_max":50,"until":"settled","realizations":200,"observe":{"u":"U"},`+sharp)
	engines := []struct {
		specs  []string
		digest string
	}{
		{first, "969d344c156f9c215caaa1035e344b3b2a243dec5e138cfd19eb1182c2a8fa38"},
		{second, "af2744159f3649a361ea9cac05022be47a186023d952252990c0337af3beca5c"},
		{second, "bdc7aec6af8d891ddd4d69671f562283a557c500905cea3bad0b63e3907302f3"},
	}
	if len(engines) != engine.Version {
		t.Fatal("the engine version has no digest")
	}
	for i, engine := range engines {
		for _, kernel := range mixed.Kernels() {
			digest := sha256.New()
			for _, keys := range engine.specs {
				s := must(design.Load([]byte("{"+keys+`,"seed":1}`), i+1))
				pieces := computeAll(t, s, kernel, 1e9, nil)
				digest.Write([]byte(csvOf(t, s, pieces)))
				for _, p := range pieces {
					digest.Write(slices.Concat(p.Key, p.Tally, p.Histogram))
				}
			}
			if got := fmt.Sprintf("%x", digest.Sum(nil)); got != engine.digest {
				t.Errorf("engine %d on %s gives %s", i+1, kernel, got)
			}
		}
	}
}

const small = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":30},"t_max":20,"seed":5`

func TestReuseGivesWhatAFreshRunWould(t *testing.T) {
	t.Parallel()
	kernel := mixed.Kernels()[0]
	known := computeAll(t, specOf(t, small+`,"realizations":700,"responses":[],"vary":{"inhibition":[2,1]}`), kernel, 1e9, nil)
	for keys, want := range map[string]int{
		`"realizations":1500,"vary":{"inhibition":[1,2,3]}`: 1400,
		`"realizations":600`:                   512,
		`"realizations":700,"band":0.2`:        0,
		`"realizations":700,"plateau":0.5`:     0,
		`"realizations":700,"bin_width":2`:     0,
		`"realizations":700,"name":"new name"`: 700,
	} {
		s, reused := specOf(t, small+","+keys), 0
		pieces := computeAll(t, s, kernel, 0, known)
		for _, p := range pieces {
			if p.Reused {
				reused += p.Count
			}
		}
		fresh := computeAll(t, s, kernel, 1e9, nil)
		slices.Reverse(fresh)
		if reused != want || csvOf(t, s, pieces) != csvOf(t, s, fresh) {
			t.Errorf("%s: %d reused, want %d, or the tables differ", keys, reused, want)
		}
	}
}

// The same rates with another best option make another cell.
func TestKeyKnowsTheBestOption(t *testing.T) {
	s := specOf(t, `"model":"generic","responses":[],"vary":{"quality_1":[1,3]},"parameters":{"quality":[1,2],"discovery":1,"abandonment":1,"recruitment":1,"inhibition":1}`)
	if slices.Equal(compute.Key(s.Cell(0)), compute.Key(s.Cell(1))) {
		t.Error("the keys are equal")
	}
}

func TestExtremeSpecsGetAnAnswer(t *testing.T) {
	t.Parallel()
	const nobodyCommits = "[zero_settling_time best_never_leads swarm_empty no_baseline baseline_swarm_empty]"
	for keys, want := range map[string]string{
		`"vary":{"discovery":[0]}`:                         nobodyCommits,
		`"vary":{"discovery":[0],"interdependence":[0.9]}`: nobodyCommits,
		`"vary":{"interdependence":[1]}`:                   nobodyCommits,
		`"vary":{"interdependence":[0]}`:                   "[baseline_bins_too_wide baseline_deadlock]",
		`"vary":{"discovery_2":[0],"quality_1":[9.9]}`:     "[no_best_fixed_point best_never_leads no_baseline]",
		`"vary":{"swarm_size":[2]}`:                        "[switching bins_too_wide changes_mind swarm_empty no_baseline baseline_bins_too_wide baseline_changes_mind baseline_swarm_empty]",
		`"vary":{"steepness":[1e5]}`:                       "[baseline_bins_too_wide baseline_deadlock]",
		`"vary":{"discovery":[1e-9]}`:                      "[best_never_leads bins_too_wide swarm_empty no_baseline baseline_bins_too_wide baseline_swarm_empty]",
		`"realizations":1,"vary":{"quality_1":[1]}`:        "[single_realization]",
		`"t_max":333.3,"bin_width":0.7`:                    "[baseline_deadlock]",
		`"t_max":2,"vary":{"quality_1":[1]}`:               "[t_max_too_short bins_too_wide deadlock far_from_fixed_point baseline_t_max_too_short baseline_bins_too_wide baseline_deadlock baseline_far_from_fixed_point]",
	} {
		if !strings.Contains(keys, "realizations") {
			keys += `,"realizations":64`
		}
		r := results(t, specOf(t, `"parameters":{"quality":[9,10],"interdependence":0.05},"seed":1,"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}],`+keys))[1]
		if fmt.Sprint(r.Warnings) != want || want == "[baseline_deadlock]" && !(r.Chi.Error > 0) {
			t.Errorf("%s: %v, χ = %v", keys, r.Warnings, r.Chi)
		}
	}
}

func randomSpec(random *rand.Rand) string {
	rate := func() float64 { return max(0, 2.2*random.Float64()-0.2) }
	options := []int{2, 2, 3, 4, 16}[random.IntN(5)]
	qualities := make([]string, options)
	for i := range qualities {
		qualities[i] = fmt.Sprint(1 + random.IntN(4))
	}
	own := [][2]string{
		{"les", fmt.Sprintf(`"interdependence":%g,"discovery":%g`, min(1, rate()), rate())},
		{"quality_weighted", fmt.Sprintf(`"noise":%g`, rate())},
		{"value_sensitive", fmt.Sprintf(`"inhibition":%g`, rate())},
		{"best_of_n", fmt.Sprintf(`"social":%g`, rate())},
		{"generic", fmt.Sprintf(`"discovery":%g,"abandonment":%g,"recruitment":%g,"inhibition":%g`, rate(), rate(), rate(), rate())},
	}[random.IntN(5)]
	response := []string{
		fmt.Sprintf(`"sigmoid","threshold":%g,"steepness":%g`, random.Float64(), 300*rate()),
		fmt.Sprintf(`"bounded_sigmoid","threshold":%g,"steepness":%g`, random.Float64(), 30*rate()),
		fmt.Sprintf(`"piecewise","points":[[0,%g],[0.5,%g],[1,%g]]`, rate(), rate(), rate()),
	}[random.IntN(3)]
	return fmt.Sprintf(`"model":%q,"parameters":{"quality":[%s],%s,"swarm_size":%d,"initial":%g},"responses":[{"type":%s}],"t_max":%g,"realizations":%d,"seed":%d`,
		own[0], strings.Join(qualities, ","), own[1], 2+random.IntN(199), float64(random.IntN(3))/2/float64(options), response, 0.5+5*rate(), 1+random.IntN(70), random.IntN(99))
}

// The trajectories are the table's own realizations if their plateau gives the stored distribution.
func TestRandomSpecs(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		keys := randomSpec(random)
		s := specOf(t, keys)
		pieces := computeAll(t, s, mixed.Kernels()[0], 1e9, nil)
		r := summarize(t, s, pieces)[1]
		if total := floats.Sum(r.PLead); !(total <= 1+1e-12 && r.PBest.Value <= total+1e-12 && r.TSS.Value <= s.TMax*(1+1e-12)) || math.IsNaN(r.Chi.Error) && len(r.Warnings) == 0 {
			t.Fatalf("%s: %+v", keys, r.Summary)
		}
		paths := must(analysis.RecomputeTrajectories(t.Context(), r.Cell, 0, 100, mixed.Portable))
		stored := must(analysis.SumDistribution(r.Cell, piecesOf(r.Cell, pieces)))
		checkInSimplex(t, keys, paths)
		size, plateau := r.Cell.Size(), s.Cell(0).Settings().PlateauBins
		for population := range r.Cell.Populations() {
			seen := make([]float64, size+1)
			for _, path := range paths.Simulated {
				for _, f := range path[population][len(paths.Times)-plateau:] {
					seen[int(math.Round(f*float64(size)))] += 1 / float64(plateau*s.Realizations)
				}
			}
			if !floats.EqualApprox(seen, stored.Probabilities[population], 1e-12) {
				t.Fatalf("%s: the trajectories of population %d are not the table's", keys, population)
			}
		}
	}
}

func checkInSimplex(t *testing.T, keys string, paths *analysis.Trajectories) {
	for _, path := range append(paths.Simulated, paths.MeanField.Path) {
		total := make([]float64, len(paths.Times))
		for _, fractions := range path {
			if floats.Add(total, fractions); !(slices.Min(fractions) >= 0) {
				t.Fatalf("%s: a fraction is %v", keys, slices.Min(fractions))
			}
		}
		if slices.Min(total) < 1-1e-12 || slices.Max(total) > 1+1e-12 {
			t.Fatalf("%s: the fractions add up to %v", keys, total)
		}
	}
}
