package report_test

import (
	"log"
	"os"

	"waggle/internal/analysis"
	"waggle/internal/method"
	"waggle/internal/report"
)

// A table is made from what has been computed, and can then be written in any format.
func Example() {
	d := analysis.Distribution{Distribution: method.Distribution{
		Fractions: []float64{0, 1}, Probabilities: [][]float64{{0.75, 0.25}, {0.25, 0.75}},
	}}
	if err := report.DistributionTable(d).WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// population,f,probability
	// 0,0,0.75
	// 0,1,0.25
	// 1,0,0.25
	// 1,1,0.75
}
