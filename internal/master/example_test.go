package master_test

import (
	"context"
	"fmt"
	"log"

	"waggle/internal/design"
	"waggle/internal/master"
)

// A swarm that has settled on the worse option takes 10⁴² units of time to change its mind.
func ExampleSolve() {
	s, err := design.Read([]byte(`{
		"method": "exact",
		"parameters": {"quality": [9, 10], "swarm_size": 200, "interdependence": 0.5,
			"initial": [0.8, 0], "quorum": [2, 0.7]},
		"responses": [{"type": "sigmoid", "threshold": 0.3, "steepness": 500}]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	cell := s.Cell(1) // the first has the linear response
	problem := master.Problem{Network: cell.Network(), Best: cell.Best(), Quorum: cell.Quorum()}
	solution, err := master.Solve(context.Background(), problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d states, %.6g to switch, p_best %.6f\n", solution.States, solution.Decision.Time, solution.PBest)
	// Output: 20301 states, 1.46807e+42 to switch, p_best 0.999996
}
