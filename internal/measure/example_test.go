package measure_test

import (
	"fmt"

	"waggle/internal/engine"
	"waggle/internal/measure"
)

// Four realizations reach a quorum, three of them for the best option.
func Example() {
	tally := measure.NewTally(measure.Layout{Options: 2, HasQuorum: true}, engine.Rules{})
	for i, option := range []int{1, 1, 0, 1} {
		decision := measure.Decision{Option: option, Correct: option == 1, Time: float64(10 + 2*i)}
		tally.Include(&measure.Outcome{Realization: i, Decided: true, Decision: decision})
	}
	summary := tally.Summarize(measure.Reading{Settings: measure.NewSettings(100, 1, 0.2, 0.1), Options: 2})

	traits := measure.Traits{Options: 2, Simulated: true, HasQuorum: true}
	for _, name := range []string{"p_correct", "t_quorum"} {
		column, _ := measure.Lookup(name)
		e := column.Estimate(traits, &summary)
		fmt.Printf("%s = %.2f ± %.2f\n", name, e.Value, e.Error)
	}
	// Output:
	// p_correct = 0.75 ± 0.25
	// t_quorum = 13.00 ± 1.29
}
