package mixed_test

import (
	"context"
	"fmt"
	"log"

	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
)

// A realization depends on the seed and its index alone: number 7 is the same in any lane.
func Example() {
	system := model.System{Response: model.Response{Type: model.Linear}, Options: []model.Rates{{Discovery: 1}, {Discovery: 3}}}
	process := sim.Process{Network: model.FourRateNetwork(system, 1000, []int{0, 0}), BinWidth: 10, Bins: 1}
	const seed = 1
	simulator := mixed.Kind{Kernel: mixed.Portable}.New(process, seed)
	simulator.StartLane(0, 7)
	simulator.StartLane(5, 7)
	if err := simulator.Advance(context.Background()); err != nil {
		log.Fatal(err)
	}
	uncommitted, second := simulator.PopulationCounts(0), simulator.PopulationCounts(2)
	fmt.Println(simulator.Events(), "events,", uncommitted[0], "uncommitted, equal:", second[0] == second[5])
	// Output: 2000 events, 0 uncommitted, equal: true
}
