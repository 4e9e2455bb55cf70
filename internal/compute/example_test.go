package compute_test

import (
	"context"
	"fmt"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
)

// A cell is asked for 100 realizations and then for 300, of which only the last 200 are simulated.
func Example() {
	ctx, computer := context.Background(), compute.Computer{Kernel: mixed.Portable}
	s := must(design.Read([]byte(`{"parameters":{"quality":[5,10],"interdependence":0.6,"swarm_size":50},
		"responses":[],"t_max":20,"seed":1}`)))
	first := must(computer.Compute(ctx, s, []method.Range{{Cell: 0, Count: 100}}, nil, nil))
	second := must(computer.Compute(ctx, s, []method.Range{{Cell: 0, Count: 300}}, first.Pieces, nil))

	totals := compute.NewTotals(s, s.All())
	for _, piece := range second.Pieces {
		fmt.Printf("%d to %d, reused: %t\n", piece.First, piece.End()-1, piece.Reused)
		if err := totals.Add(piece); err != nil {
			panic(err)
		}
	}
	fmt.Println(must(totals.Results(ctx, measure.Fluctuation))[0].Realizations, "realizations")
	// Output:
	// 0 to 99, reused: true
	// 100 to 299, reused: false
	// 300 realizations
}
