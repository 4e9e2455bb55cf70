package analysis_test

import (
	"context"
	"fmt"
	"log"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/sim/mixed"
)

// Agents commit at a rate of 1 in all and never go back, so a share of exp(−t) is still uncommitted.
func Example() {
	s, err := design.Read([]byte(`{"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ U * quality[i]"]},
		"parameters":{"quality":[0.25,0.75],"swarm_size":100000},"t_max":20,"bin_width":1,"seed":1}`))
	if err != nil {
		log.Fatal(err)
	}
	runs, err := analysis.RecomputeTrajectories(context.Background(), s.Cell(0), 0, 1, mixed.Portable)
	if err != nil {
		log.Fatal(err)
	}
	const uncommitted = 0
	for edge, t := range runs.Times[:2] {
		fmt.Printf("t = %v: simulated %.2f, mean field %.4f\n",
			t, runs.Simulated[0][uncommitted][edge], runs.MeanField.Path[uncommitted][edge])
	}
	// Output:
	// t = 0: simulated 1.00, mean field 1.0000
	// t = 1: simulated 0.37, mean field 0.3679
}
