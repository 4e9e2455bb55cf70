package portmath

import "math"

// largestSquaredPower is the largest whole exponent that Pow reaches by squaring.
const largestSquaredPower = 1024

// Pow returns xʸ. A whole y is reached by squaring, so that 10³ is exactly 1000. Otherwise the relative
// error is about 1e-16·|y·ln x|, and a negative x gives NaN.
func Pow(x, y float64) float64 {
	whole := y == math.Trunc(y)
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case whole && math.Abs(y) <= largestSquaredPower:
		return wholePower(x, int(y))
	case y == 0.5:
		return math.Sqrt(x)
	case x == 1:
		return 1
	case x < 0 && whole && math.Abs(math.Mod(y, 2)) == 1:
		return -Pow(-x, y)
	case x < 0 && whole:
		return Pow(-x, y)
	}
	return Exp(float64(y * AnyLog(x)))
}

func wholePower(x float64, n int) float64 {
	if n < 0 {
		return 1 / wholePower(x, -n)
	}
	power := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = float64(power * x)
		}
		x = float64(x * x)
	}
	return power
}

// AnyLog is Log for every x: −∞ at 0, and NaN below.
func AnyLog(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case !(x > 0):
		return math.NaN()
	case x > math.MaxFloat64:
		return x
	}
	return Log(x)
}
