package schedule_test

import (
	"context"
	"fmt"
	"log"

	"waggle/internal/design"
	"waggle/internal/schedule"
)

// A small sweep fits into one batch. Its ranges end at multiples of 512, so that a larger sweep can reuse them.
func Example() {
	s, err := design.Read([]byte(`{"parameters":{"quality":[9,10],"swarm_size":20},"vary":{"interdependence":[0.3,0.6]},
		"responses":[],"t_max":20,"realizations":700}`))
	if err != nil {
		log.Fatal(err)
	}
	first, err := schedule.New(s).Begin(context.Background(), schedule.Window{Slots: 2, EventNanoseconds: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, batch := range first.Batches {
		for _, r := range batch.Ranges {
			fmt.Printf("cell %d: %d to %d\n", r.Cell, r.First, r.End()-1)
		}
	}
	fmt.Println("batches:", len(first.Batches), "all given out:", first.Rest[0].Empty())
	// Output:
	// cell 0: 0 to 511
	// cell 0: 512 to 699
	// cell 1: 0 to 511
	// cell 1: 512 to 699
	// batches: 1 all given out: true
}
