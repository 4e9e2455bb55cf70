//go:build long

package compute_test

import (
	"math"
	"testing"
)

func TestLongStoppedRunsAgreeWithFullOnesWhereThereAreRareWaysOut(t *testing.T) {
	t.Parallel()
	checkRandomWaysOut(t, 25*kindsOfWayOut, 4000)
}

func TestLongAMinorityThatDiesOutCountsInTheSettlingTime(t *testing.T) {
	t.Parallel()
	keys := minority(1.165, 1000) + `,"until":"settled","t_max":2000,"bin_width":0.5,"realizations":16000,"seed":1`
	if got := results(t, specOf(t, keys))[0].TSS; math.Abs(got.Value-9.8) > 0.6 || math.Abs(got.Error-0.6) > 0.1 {
		t.Errorf("t_ss is %v, want 9.8 ± 0.6", got)
	}
}
