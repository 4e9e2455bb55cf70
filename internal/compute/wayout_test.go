package compute_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"waggle/internal/design"
	"waggle/internal/method"
)

// minority lives on at a share of 1 − 1/spread, until a fluctuation ends it.
func minority(spread float64, size int) string {
	return fmt.Sprintf(`"model":{"states":{"X":"rest","Y":"N / 10"},"committed":["X","Y"],
		"transitions":["X -> Y @ spread * X * Y / N","Y -> X @ Y"]},
		"parameters":{"quality":[2,1],"swarm_size":%d,"spread":%v}`, size, spread)
}

// About one run in 200 loses its minority. Those double t_ss, to 9.8 ± 0.6 in 16,000 full runs.
func TestAMinorityThatCanDieOutIsRunInFull(t *testing.T) {
	t.Parallel()
	for seed := 1; seed <= 2; seed++ {
		keys := fmt.Sprintf(`%s,"t_max":2000,"bin_width":0.5,"seed":%d,"until":`, minority(1.165, 1000), seed)
		const count = 136 // the pilots and a few more
		full := computeRanges(t, specOf(t, keys+`"t_max"`), method.Range{Count: count})
		short := computeRanges(t, specOf(t, keys+`"settled"`), method.Range{Count: count})
		if string(full.Pieces[0].Tally) != string(short.Pieces[0].Tally) {
			t.Errorf("with seed %d runs were stopped", seed)
		}
	}
}

// randomWayOut is a swarm in which option 2 soon leads clearly. All kinds but the first add a way out of that state,
// which is taken by about one run in 30 to 1000, so that 128 pilots often miss it.
func randomWayOut(random *rand.Rand, kind int) string {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	const tMax = 100
	size, rare := int(between(60, 120)), between(1e-3, 3e-2)/tMax
	var states, transitions string
	switch kind {
	case 1: // a first invader, who converts everybody
		states = `,"S":0`
		transitions = fmt.Sprintf(`,"U -> S @ %g","A[2] + S -> 2 S @ A[2] * S"`, rare)
	case 2: // one event that empties the option, which then stays shut
		states = `,"Shut":0`
		transitions = fmt.Sprintf(`,"U -> Shut @ %g","A[2] -> U @ 100 * A[2] * Shut"`, rare)
	case 3: // the loss of the one agent that holds a danger off
		states = `,"Guard":1`
		transitions = fmt.Sprintf(`,"Guard -> U @ %g","A[2] -> A[1] @ 5 * A[2] * (Guard == 0)"`, rare)
	case 4: // sparks are common and harmless, but enough of them at once catch fire
		states = `,"S":0`
		transitions = fmt.Sprintf(`,"U -> S @ %g","S -> U @ S","A[2] -> S @ 20 * A[2] * (S >= 4)"`, between(0.1, 0.2))
	case 5: // sparks are common, and very few of them turn into a fire
		states = `,"S":0,"F":0`
		transitions = fmt.Sprintf(`,"U -> S @ 1","S -> U @ 20 * S","S -> F @ %g * S","A[2] -> F @ A[2] * F"`, 20*rare)
	case 6: // a small group within the leading option dies out, and the option with it
		states = `,"Core":12`
		transitions = fmt.Sprintf(`,"A[2] -> Core @ Core * max(0, %g - Core / 8)","Core -> A[2] @ Core",
			"A[2] -> A[1] @ 5 * A[2] * (Core == 0)"`, between(2.9, 3.3))
	case 7: // an early accident lights a fuse, which no population shows until it has burnt down
		states = `,"Match":1,"Fuse":0,"Shut":0`
		transitions = fmt.Sprintf(`,"Match -> U @ 5","Match -> Fuse @ %g","Fuse -> Shut @ 0.03","A[2] -> U @ 9 * A[2] * Shut"`,
			5*rare*tMax)
	}
	return fmt.Sprintf(`"model":{"states":{"U":"rest","A[i]":0%s},"committed":"A[i]",
		"transitions":["U -> A[i] @ U * quality[i]","A[i] -> U @ A[i] * %g"%s]},
		"parameters":{"quality":[%g,1],"swarm_size":%d},"t_max":%d,"bin_width":0.5`,
		states, between(0.2, 0.4), transitions, between(0.05, 0.2), size, tMax)
}

const kindsOfWayOut = 8

// checkRandomWaysOut compares runs that stop once settled with full ones. t_ss must agree within the errors. And as both
// have the same paths, p_best differs only if a run was stopped that would have left.
func checkRandomWaysOut(t *testing.T, models, realizations int) {
	random := rand.New(rand.NewPCG(17, 17))
	shortened := 0
	for i := range models {
		keys := randomWayOut(random, i%kindsOfWayOut)
		r, computed := bothWays(t, keys, realizations)
		full, short := r[0], r[1]
		if !agree(full.TSS, short.TSS, 0) || full.PBest.Value != short.PBest.Value {
			t.Errorf("%s:\nfull runs give %v and %v, and stopped ones %v and %v", keys, full.TSS, full.PBest, short.TSS, short.PBest)
		}
		if i%kindsOfWayOut == 0 && 2*computed[1].Events < computed[0].Events {
			shortened++
		}
	}
	// Never stopping would agree too. A few of the smallest swarms rightly run in full, as their lead wavers.
	if plain := models / kindsOfWayOut; 4*shortened < 3*plain {
		t.Errorf("runs were stopped in only %d of the %d models with no way out", shortened, plain)
	}
}

func TestStoppedRunsAgreeWithFullOnesWhereThereAreRareWaysOut(t *testing.T) {
	t.Parallel()
	checkRandomWaysOut(t, 2*kindsOfWayOut, 1200)
}

// The probes must not cost the paper's cells their saving.
func TestThePapersCellsStillStopEarly(t *testing.T) {
	t.Parallel()
	text := []byte(`{"parameters":{"quality":[9,10]},"vary":{"interdependence":[0.3,0.9]},"until":"settled","seed":1,` + sharp + `}`)
	probed, unprobed := must(design.Load(text, 3)), must(design.Load(text, 2))
	for cell := range probed.Cells() {
		r := method.Range{Cell: cell, Count: 512}
		if with, without := computeRanges(t, probed, r).Events, computeRanges(t, unprobed, r).Events; float64(with) > 1.05*float64(without) {
			t.Errorf("cell %d takes %d events, and %d with no probes", cell, with, without)
		}
	}
}
