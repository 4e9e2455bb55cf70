package validation

import (
	"fmt"
	"math"
	"testing"

	"waggle/internal/design"

	"gonum.org/v1/gonum/stat"
)

// With as many stopped runs as pilots, an error that took the two to be independent would be 19% low.
func TestTheErrorOfAValueFromSharedPlateausIsItsSpreadOverSeeds(t *testing.T) {
	const seeds = 1500 // which know a spread to 1.8%
	values, variances := make([]float64, seeds), make([]float64, seeds)
	if err := each(seeds, func(i int) error {
		s, err := design.Read(fmt.Appendf(nil, `{"parameters":{"quality":[10,10],"interdependence":0.9,"swarm_size":100},
			"responses":[],"observe":{"idle":"U / N"},"t_max":100,"until":"settled","realizations":256,"seed":%d}`, i))
		if err != nil {
			return err
		}
		rows, err := rowsOf(t.Context(), s)
		if err == nil {
			values[i], variances[i] = rows[0]["idle"], rows[0]["idle_sem"]*rows[0]["idle_sem"]
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	if ratio := math.Sqrt(stat.Mean(variances, nil)) / stat.StdDev(values, nil); !(math.Abs(ratio-1) < 0.06) {
		t.Errorf("the error is %.3f times the spread", ratio)
	}
}
