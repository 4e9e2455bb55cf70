package compute_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

const atRandom, onRing = `,"start":"random"`, `,"space":{"type":"ring","degree":2}`

// A condition that always holds stops each run at t = 0, so that the start is what is observed.
const observesStart = `,"reach":{"begun":"1 > 0"},"until":"begun","seed":1,"realizations":4000` + atRandom

func TestRandomStartIsMultinomialWithinEachCaste(t *testing.T) {
	t.Parallel()
	// Z only looks on, and the castes X, Y, W and P, Q change in the same events.
	const castes = `"model":{"states":{"X":2.5,"Y":0.25,"W":"rest","Z":3,"P":2.5,"Q":2.5},"committed":["X","Y"],
		"transitions":["Z + X -> Y + Z @ X * Z / N","Y + P -> W + Q @ Y * P / N"]},"parameters":{"quality":[1,1],"swarm_size":18},
		"observe":{"x":"X","y":"Y","xy":"X * Y","xx":"X^2","z":"Z","pq":"P + Q","pp":"P^2","xp":"X * P"}` + observesStart
	for _, method := range []string{"", solved, onRing} {
		r := onlyResult(t, castes+method)
		for name, want := range map[string]float64{
			"x": 2.5, "y": 0.25, "xy": 10 * 9 * 0.25 * 0.025, "xx": 2.5*0.75 + 2.5*2.5, "z": 3, "pq": 5, "pp": 1.25 + 2.5*2.5, "xp": 2.5 * 2.5,
		} {
			wantColumn(t, r, name, want)
		}
		if r.Observed[4].SD != 0 || r.Observed[5].SD != 0 || fmt.Sprint(r.Warnings) == "[start_rounds_to_nobody]" {
			t.Errorf("%s: zealots and castes vary, or a state is lost: %v, %v", method, r.Observed, r.Warnings)
		}
	}
}

func TestRandomStartThatFitsOnlyWhenRoundedIsRefused(t *testing.T) {
	t.Parallel()
	const overfull = `{"model":{"states":{"D":"rest","A":5.4,"B":5.4},"transitions":["A -> D @ A","B -> D @ B"]},
		"parameters":{"swarm_size":10}`
	if _, err := design.Read([]byte(overfull + "}")); err != nil {
		t.Errorf("a fixed start of 5 and 5 is refused: %v", err)
	}
	if _, err := design.Read([]byte(overfull + atRandom + "}")); !strings.Contains(fmt.Sprint(err), "expected start to 10.8") {
		t.Errorf("got %v", err)
	}
}

func TestRandomStartOfBuiltInModels(t *testing.T) {
	t.Parallel()
	for _, discovery := range []string{"0.1", "1e-7"} { // in float32 and in float64
		keys := `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":1001,"initial":[0.3,0.0001],"discovery":` +
			discovery + `},"responses":[],"observe":{"a":"A[1]","b":"A[2]","square":"(A[1] - 300.3)^2"}` + observesStart
		r := onlyResult(t, keys)
		wantColumn(t, r, "a", 300.3)
		wantColumn(t, r, "b", 0.1001)
		wantColumn(t, r, "square", 300.3*0.7)
	}
}

func TestRandomStartAgreesWithTheSolvedOne(t *testing.T) {
	t.Parallel()
	// A fixed start would round X to nobody. The voters' count is a fair game, also on a ring.
	const voters = `"model":{"states":{"X":0.4,"Y":"rest"},"committed":["X","Y"],"transitions":["X -> Y @ X * Y / N","Y -> X @ X * Y / N"]},
		"parameters":{"quality":[2,1],"swarm_size":8},"t_max":300,"bin_width":10,"seed":1,"realizations":4000` + atRandom
	for _, method := range []string{"", solved, onRing} {
		wantColumn(t, onlyResult(t, voters+method), "p_best", 0.4/8)
	}
	const les = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":15,"initial":0.3,"quorum":0.6,"quorum_after":0.5},
		"responses":[],"reach":{"few":"U <= 3"},"seed":1,"t_max":300,"realizations":4000` + atRandom
	exact, simulation := onlyResult(t, les+solved), onlyResult(t, les)
	for _, name := range []string{"p_correct", "t_quorum", "t_few"} {
		wantColumn(t, simulation, name, estimateOf(t, exact, name).Value)
	}
}

func TestRandomStartIsTheSameOnEveryKernel(t *testing.T) {
	t.Parallel()
	const parameters = `"parameters":{"quality":[9,10],"swarm_size":50,"initial":0.2,`
	for _, swarm := range []string{
		parameters + `"interdependence":0.6}`,
		parameters + `"interdependence":0.6,"discovery":1e-7}`,
		parameters + `"c":1},"model":{"states":{"U":"rest","A[i]":"initial * N"},"transitions":["U -> A[i] @ c * U","A[i] -> U @ A[i]"]}`,
	} {
		keys := swarm + `,"t_max":5,"seed":1,"observe":{"u":"U"}` + atRandom
		var want []measure.Realization
		for _, kernel := range mixed.Kernels() {
			got := realizationsOf(t, keys, kernel, 70)
			if want != nil && fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%s differs on %v", swarm, kernel)
			}
			want = got
		}
	}
}

func TestRandomStartIsInTheKeyAndInTheStoredSpec(t *testing.T) {
	t.Parallel()
	const swarm = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":20,"initial":%v},"responses":[],"seed":1`
	for _, method := range []string{"", solved, onRing} {
		key := func(initial float64, start string) []byte {
			s := specOf(t, fmt.Sprintf(swarm, initial)+method+start)
			return compute.Key(must(design.Load(s.JSON(), s.Engine)).Cell(s.Cells() - 1))
		}
		drawn := key(0.25, atRandom)
		if bytes.Equal(drawn, key(0.25, "")) || !bytes.Equal(key(0, atRandom), key(0, "")) ||
			!bytes.Equal(drawn, key(0.25, `,"variants":[{"label":"a"},{"label":"b","start":"random"}]`)) ||
			!bytes.Equal(drawn, key(0.25, atRandom+`,"variants":[{"label":"a","start":"fixed"},{"label":"b"}]`)) {
			t.Errorf("%s: the keys do not follow the start", method)
		}
	}
	if mean := specOf(t, fmt.Sprintf(swarm, 0.01)+atRandom).Cell(0).Network().MeanStart(); math.Abs(mean[1]-0.2) > 1e-15 {
		t.Errorf("the mean field starts at %v", mean)
	}
	_, err := design.Read([]byte("{" + fmt.Sprintf(swarm, 0.25) + atRandom + `,"space":{"type":"ring","degree":2,"place":{"A[1]":[0]}}}`))
	sweeptest.WantRefusal(t, err, "drawn at random")
}
