package compute_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"waggle/internal/sim"
)

// The fence may spare judgements, but must give the times that judging every step gives.
func TestFenceHidesNoCondition(t *testing.T) {
	t.Parallel()
	cell := specOf(t, epidemic+`,"parameters":{"quality":[1,1],"swarm_size":300,"G":3},"reach":{
		"point":"I == 130 and R > 90","multiple":"mod(I, 37) == 0","ratio":"I / (R - 80) < 0","wave":"sin(I / 9) * R > 105",
		"undefined":"not (sqrt(R - 85) >= 0)","other":"log(I - 75) != log(I - 75)","branch":"if(I > R, I, S) >= 140",
		"range":"sum(m in 1..G, I == 40 * m + 1)"}`).Cell(0)
	conditions, random := cell.Conditions(), rand.New(rand.NewPCG(1, 2))
	lookout, values := &sim.NewLookouts(conditions, cell.Network(), 1)[0], make([]float64, len(conditions.Graph.Nodes))
	judged, steps, met := 0, 0, map[int]bool{}
	for range 100 {
		counts, want := []int{100, 100, 100}, make([]float64, conditions.Count())
		lookout.Reset(counts)
		for step := 1.0; step < 1500; step++ {
			if from := random.IntN(3); counts[from] > 0 {
				counts[from]--
				counts[random.IntN(3)]++
			}
			if steps++; lookout.Outside(counts) {
				lookout.Judge(counts, step)
				judged++
			}
			conditions.Graph.Evaluate([]float64{float64(counts[0]), float64(counts[1]), float64(counts[2]), 0}, values)
			for i := range want {
				if want[i] == 0 && conditions.Holds(i, values) {
					want[i], met[i] = step, true
				}
			}
		}
		for i := range want {
			if want[i] == 0 {
				want[i] = math.NaN()
			}
		}
		if fmt.Sprint(lookout.Times) != fmt.Sprint(want) {
			t.Fatalf("got %v, want %v", lookout.Times, want)
		}
	}
	if len(met) < conditions.Count() || judged == steps { // then the walks would have tested nothing
		t.Errorf("the walks met only %v, or all steps were judged: %d of %d", met, judged, steps)
	}
}
