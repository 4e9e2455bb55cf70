package ensemble_test

import (
	"context"
	"fmt"
	"log"

	"waggle/internal/ensemble"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim/mixed"
)

// 100 agents each find the second option at rate 1, so half of them have after about ln 2 = 0.69.
func Example() {
	system := model.System{Response: model.Response{Type: model.Linear}, Options: []model.Rates{{}, {Discovery: 1}}}
	x := ensemble.Experiment{
		Network:  model.FourRateNetwork(system, 100, []int{0, 0}),
		Settings: measure.NewSettings(20, 0.1, 0.2, 0.1),
		Best:     []bool{false, true},
		Quorum:   &model.Quorum{Agents: []int{50, 50}},
	}
	const seed = 1
	runs := ensemble.New(x, mixed.Kind{Kernel: mixed.Portable}.New(x.Process(), seed))
	parts, err := runs.Run(context.Background(), []ensemble.Part{{First: 0, Count: 500}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	s := parts[0].Tally.Summarize(measure.Reading{Settings: x.Settings, Options: 2})
	fmt.Printf("p_best %.1f, t_quorum %.1f, %d events\n", s.PBest.Value, s.Quorum.Time.Value, runs.Events())
	// Output: p_best 1.0, t_quorum 0.7, 50000 events
}
