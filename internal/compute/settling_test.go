package compute_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/measure"
)

// The values are from an independent simulator, and good to about 2%.
func TestSettlingTimesOfTheCorrectedRule(t *testing.T) {
	t.Parallel()
	paper := func(lambda float64, size int, rest string) string {
		return fmt.Sprintf(`"parameters":{"quality":[9,10],"interdependence":%g,"swarm_size":%d},%s`, lambda, size, rest)
	}
	for keys, want := range map[string]float64{
		paper(0.3, 1000, `"responses":[],"bin_width":0.05,"t_max":400`): 61.7,
		paper(0.3, 1000, `"responses":[],"bin_width":0.25`):             62.7,
		paper(0.3, 1000, `"responses":[]`):                              64.7,
		paper(0.9, 1000, sharp+`,"bin_width":0.05,"t_max":100`):         11.9,
		paper(0.45, 100, sharp+`,"t_max":125`):                          12.4,
		paper(0.45, 100, sharp+`,"t_max":8000`):                         11.9,
	} {
		all := results(t, specOf(t, keys+`,"realizations":1024,"seed":1`))
		if got := all[len(all)-1].TSS; math.Abs(got.Value-want) > 3*math.Hypot(0.02*want, got.Error) {
			t.Errorf("%s: t_ss is %v, want %v", keys, got, want)
		}
	}
}

func TestWhatMakesChiMeaninglessIsWarnedOf(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string][2]measure.Warning{
		`"model":"value_sensitive","parameters":{"quality":[9,10],"inhibition":20},"t_max":20`: {
			measure.BinsTooWide, measure.BaselineBinsTooWide},
		`"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":200},"t_max":8000`: {
			measure.ChangesMind, measure.BaselineChangesMind},
		`"parameters":{"quality":[9,10],"interdependence":0.5,"discovery":2e-06,"swarm_size":50}`: {
			measure.SwarmEmpty, measure.BaselineSwarmEmpty},
		`"model":"generic","t_max":2000,"parameters":{"quality":[1,2],"discovery":0,"abandonment":[0.3,0.25],
			"recruitment":0.5,"inhibition":1,"swarm_size":20,"initial":0.25}`: {
			measure.SwarmEmpty, measure.BaselineSwarmEmpty},
		`"parameters":{"quality":[9,10],"interdependence":0.5,"discovery":0,"swarm_size":100,"initial":[0,0.004]}`: {
			measure.StartRoundsToNobody, measure.StartRoundsToNobody},
	} {
		for i, r := range results(t, specOf(t, keys+`,"realizations":128,"seed":1,`+sharp)) {
			if !slices.Contains(r.Warnings, want[i]) {
				t.Errorf("%s: row %d has %v, want %s", keys, i, r.Warnings, want[i])
			}
		}
	}
	if r := results(t, specOf(t, pair+`,"realizations":128,"seed":1,`+sharp)); len(r[0].Warnings)+len(r[1].Warnings) > 0 {
		t.Errorf("the paper's cell has %v and %v", r[0].Warnings, r[1].Warnings)
	}
}

func TestRunsThatAllAgreeStillHaveAnError(t *testing.T) {
	const truth = 0.979
	r := results(t, specOf(t, `"parameters":{"quality":[6,10],"interdependence":0.6},"realizations":20,"t_max":100,"seed":1,`+sharp))
	i := slices.IndexFunc(r, func(r compute.Result) bool { return r.PBest.Value == 1 })
	if i < 0 || 1-truth > 1.96*r[i].PBest.Error || r[i].PBest.Error > 0.1 {
		t.Errorf("p_best is %v and %v", r[0].PBest, r[1].PBest)
	}
}

// swarm is a model of four rates that decides, written so that it can be transformed.
type swarm struct {
	quality, discovery, abandonment []float64
	recruitment, inhibition         float64
	size                            int
	tMax, binWidth                  float64
}

func (s swarm) keys() string {
	list := func(values []float64) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ",") }
	return fmt.Sprintf(`"model":"generic","t_max":%v,"bin_width":%v,"realizations":768,"seed":1,%s,"parameters":{"swarm_size":%d,
		"quality":%s,"discovery":%s,"abandonment":%s,"recruitment":%v,"inhibition":%v}`, s.tMax, s.binWidth, sharp, s.size,
		list(s.quality), list(s.discovery), list(s.abandonment), s.recruitment, s.inhibition)
}

func TestMeasuresDoNotDependOnWhatIsNoPartOfTheQuestion(t *testing.T) {
	t.Parallel()
	scaled := func(values []float64, by float64) (out []float64) {
		for _, x := range values {
			out = append(out, x*by)
		}
		return out
	}
	swapped := func(values []float64) []float64 { return []float64{values[1], values[0]} }
	// Each gives the factor on t_ss. A bin's time is its start, so t_ss is allowed a bin's width beside its errors.
	changes := map[string]func(*swarm) float64{
		"rescaling time": func(s *swarm) float64 {
			s.discovery, s.abandonment = scaled(s.discovery, 37), scaled(s.abandonment, 37)
			s.recruitment, s.inhibition, s.tMax, s.binWidth = s.recruitment*37, s.inhibition*37, s.tMax/37, s.binWidth/37
			return 1.0 / 37
		},
		"refining bins":     func(s *swarm) float64 { s.binWidth /= 8; return 1 },
		"lengthening a run": func(s *swarm) float64 { s.tMax *= 5; return 1 },
		"relabelling options": func(s *swarm) float64 {
			s.quality, s.discovery, s.abandonment = swapped(s.quality), swapped(s.discovery), swapped(s.abandonment)
			return 1
		},
		"adding options that nobody can enter": func(s *swarm) float64 {
			s.quality, s.discovery = append(s.quality, 1, 1), append(s.discovery, 0, 0)
			s.abandonment = append(s.abandonment, 1, 1)
			return 1
		},
	}
	random := rand.New(rand.NewPCG(9, 9))
	for range 3 {
		lambda, worse := 0.5+0.3*random.Float64(), 8+1.5*random.Float64()
		original := swarm{
			quality: []float64{worse, 10}, discovery: scaled([]float64{0.1, 0.1}, 1-lambda), abandonment: []float64{1 / worse, 0.1},
			recruitment: lambda, inhibition: 1, size: 200 + random.IntN(300), tMax: 200, binWidth: 0.25,
		}
		before := results(t, specOf(t, original.keys()))
		for name, change := range changes {
			changed := original
			factor := change(&changed)
			for i, after := range results(t, specOf(t, changed.keys())) {
				tSS := measure.Estimate{Value: after.TSS.Value / factor, Error: after.TSS.Error / factor}
				if !agree(before[i].TSS, tSS, original.binWidth) || !agree(before[i].PBest, after.PBest, 0) ||
					math.Abs(before[i].FBest-after.FBest) > 1e-8 || len(after.Warnings) > 0 {
					t.Errorf("%s, with %+v: %+v becomes %+v", name, original, before[i].Summary, after.Summary)
				}
			}
		}
	}
}

// agree allows four standard errors, and a known difference.
func agree(a, b measure.Estimate, known float64) bool {
	return math.Abs(a.Value-b.Value) <= known+4*math.Hypot(a.Error, b.Error)
}
