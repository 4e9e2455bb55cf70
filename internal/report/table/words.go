package table

import (
	"fmt"
	"math"
	"strconv"
)

// Grouped writes a count with a comma between thousands.
func Grouped[T int | int64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Counted writes a count with its noun, such as "1 cell" or "1,200 cells". The noun's plural must end in an added s.
func Counted[T int | int64](n T, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// Duration writes seconds in the largest unit that gives at least one and a half.
func Duration(seconds float64) string {
	switch {
	case seconds >= 1.5*24*3600:
		return fmt.Sprintf("%.1f days", seconds/(24*3600))
	case seconds >= 1.5*3600:
		return fmt.Sprintf("%.1f h", seconds/3600)
	case seconds >= 1.5*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.0f s", math.Ceil(seconds))
}
