package compute

import (
	"fmt"
	"math"
	"strconv"
)

// A chosen time is a rung of the ladder …, 0.5, 1, 2, 5, 10, 20, …, which looks the same in any decimal unit of time.

// ladderSlack keeps a time that is a rung but for rounding from being moved to the next.
const ladderSlack = 1e-6

// rung is the very number that its decimal is read as. Rung 0 is 1.
func rung(n int) float64 {
	decade := int(math.Floor(float64(n) / 3))
	x, _ := strconv.ParseFloat(fmt.Sprintf("%ce%d", "125"[n-3*decade], decade), 64)
	return x
}

// rungNumber is that of the lowest rung that is not below a time.
func rungNumber(t float64) int {
	t = min(max(t, 1e-100), 1e100) * (1 - ladderSlack)
	n := 3 * (int(math.Log10(t)) - 2)
	for rung(n) < t {
		n++
	}
	return n
}

func rungAbove(t float64) float64 { return rung(rungNumber(t)) }

func rungBelow(t float64) float64 { return rung(rungNumber(t*(1+2*ladderSlack)) - 1) }
