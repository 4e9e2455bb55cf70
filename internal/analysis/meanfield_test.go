package analysis

import (
	"math"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
)

func TestTheMeanFieldLineReachesTheEnd(t *testing.T) {
	t.Parallel()
	oneWay := func(rate string) string {
		return `"model":{"states":{"X":"rest","Y":0},"transitions":["X -> Y @ X * ` + rate + `"],"committed":["X","Y"]},`
	}
	const guided = `"model":{"states":{"X":"rest","Y":0,"Guide":5,"Gone":0},"committed":["X","Y"],
		"transitions":["Guide -> Gone @ 0.2 * Guide","X -> Y @ if(Guide > 0, X / Guide, 0)",
		"Y -> X @ if(Guide > 0, Y / Guide, 0)"]},`
	for keys, want := range map[string]float64{
		oneWay("(0.3 - 0.1 * t)") + `"t_max":3,"bin_width":0.1`:         0.362372,
		oneWay("(exp(-t / 10) - exp(-t / 9))") + `"t_max":20`:           0.463109,
		oneWay("(tanh(t - 20) - tanh(t - 25)) / 10") + `"t_max":50`:     0.632121,
		oneWay("(t^2 - 4 * t + 4) / 10") + `"t_max":4,"bin_width":0.25`: 0.413354,
		guided + `"t_max":500`: 0.475,
	} {
		s, err := design.Read([]byte(`{"parameters":{"quality":[1,2],"swarm_size":100},` + keys + `}`))
		if err != nil {
			t.Fatal(err)
		}
		times := edgeTimes(s.Cell(0))
		line, err := solveMeanField(t.Context(), s.Cell(0), times)
		if got := line.Path[2][len(times)-1]; err != nil || !(math.Abs(got-want) < 1e-6) {
			t.Errorf("%s: f₂ ends at %v, want %v. %s %v", keys, got, want, line.Stopped, err)
		}
		// No agent switches more than a few times in any of these.
		if cost, _ := compute.CostOf(t.Context(), s.Cell(0)); cost.Events < 10 || cost.Events > 2000 {
			t.Errorf("%s: the cost rests on %.3g events", keys, cost.Events)
		}
	}
}
