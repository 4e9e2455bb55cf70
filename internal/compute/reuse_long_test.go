//go:build long

package compute_test

import (
	"math/rand/v2"
	"testing"

	"waggle/internal/model"
)

func TestLongReuseNeverChangesAResult(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(17, 2))
	checkRandomPairs(t, random, typedFamily(), 40)
	for _, m := range model.Models {
		checkRandomPairs(t, random, builtInFamily(m), 10)
	}
}
