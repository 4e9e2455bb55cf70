package meanfield_test

import (
	"context"
	"fmt"

	"waggle/internal/meanfield"
	"waggle/internal/model"
)

// Two equal options inhibit each other. With weak stop signals the swarm stays tied, and with strong ones it chooses.
func Example() {
	swarm := func(inhibition float64) *model.Network {
		rates := model.Rates{Discovery: 3, Abandonment: 1. / 3, Recruitment: 3, Inhibition: inhibition}
		system := model.System{Options: []model.Rates{rates, rates}, Response: model.Response{Type: model.Linear}}
		return model.FourRateNetwork(system, 1000, []int{10, 0})
	}
	ctx := context.Background() // it never ends, so only a path could fail

	set, _ := meanfield.FixedPoints(ctx, swarm(5), meanfield.Thorough)
	for _, p := range set.Points {
		fmt.Printf("fixed point %.3f, stable: %v\n", p.F, p.Stable())
	}

	diagram, _ := meanfield.Trace(ctx, swarm, []float64{1, 5})
	for _, b := range diagram.Bifurcations {
		fmt.Printf("%s at %.4f\n", b.Kind, b.Value)
	}

	path := meanfield.NewPath(swarm(5), 1e-9)
	if err := path.Advance(ctx, 100); err == nil {
		fmt.Printf("the path ends at %.3f\n", path.Populations()[1:])
	}
	// Output:
	// fixed point [0.806 0.083], stable: true
	// fixed point [0.392 0.392], stable: false
	// fixed point [0.083 0.806], stable: true
	// pitchfork at 1.6875
	// the path ends at [0.806 0.083]
}
