package method

import "math/bits"

// Cost is what the realizations of a cell take. Its unit is an event of a built-in model with two options on a vector
// kernel, or a nanosecond of anything else. It only sizes the first batches and refuses the absurd, and never affects
// a result.
type Cost struct {
	Each  float64 // realization, if it runs to t_max
	SetUp float64 // once for the cell
	Lanes int     // the realizations that run side by side
	// Events is the number expected of a realization, or 0 if that was not needed to find the cost.
	Events float64
	// Refusal is spec.Faults if one realization is past a limit, and else nil.
	Refusal error
}

// Rounded rounds a number of realizations up to whole sets of lanes, because empty lanes take as long as full ones.
func (c Cost) Rounded(count int) float64 {
	lanes := FloorPowerOfTwo(c.Lanes)
	return float64((count + lanes - 1) / lanes * lanes)
}

// Of is the cost of a range.
func (c Cost) Of(r Range) float64 {
	if r.First == 0 {
		return c.Each*c.Rounded(r.Count) + c.SetUp
	}
	return c.Each * c.Rounded(r.Count)
}

// FloorPowerOfTwo is the largest power of two that is not above n.
func FloorPowerOfTwo(n int) int { return 1 << bits.Len(uint(n)) >> 1 }

// Above keeps a value that is past a limit from being rounded down to it, when it is printed with three digits.
func Above(value, limit float64) float64 { return max(value, 1.01*limit) }
