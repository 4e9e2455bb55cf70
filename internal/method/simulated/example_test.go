package simulated_test

import (
	"context"
	"fmt"
	"log"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/method/simulated"
	"waggle/internal/sim/mixed"
)

// Each of 50 agents commits once, so a realization has 50 events. Each range gives one piece.
func Example() {
	s, err := design.Read([]byte(`{"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ U * quality[i]"]},
		"parameters":{"quality":[1,3],"swarm_size":50},"t_max":20,"seed":1}`))
	if err != nil {
		log.Fatal(err)
	}
	m, cell := new(simulated.Method), s.Cell(0)
	pieces, events, err := m.Compute(context.Background(), cell, method.Work{
		Key: m.Key(cell), Ranges: []method.Range{{First: 0, Count: 30}, {First: 30, Count: 70}}, Kernel: mixed.Portable,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(pieces), "pieces,", events, "events")
	// Output: 2 pieces, 5000 events
}
