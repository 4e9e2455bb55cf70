package portmath

import "math"

// Sin returns sin x, with an absolute error below 1e-15 for |x| up to 10⁹.
func Sin(x float64) float64 { return shiftedSine(x, 0) }

// Cos returns cos x, with the error of Sin.
func Cos(x float64) float64 { return shiftedSine(x, 1) }

// π/2 in two parts: the nearest float64, and what that leaves out.
const (
	halfPiHigh = 0x1.921fb54442d18p0
	halfPiLow  = math.Pi/2 - halfPiHigh
)

// shiftedSine returns sin(x + quarters·π/2).
func shiftedSine(x float64, quarters int) float64 {
	if !(math.Abs(x) < 0x1p52) {
		return math.NaN() // neighbouring numbers are a whole radian apart
	}
	// x = k·π/2 + r with |r| ≤ π/4. math.FMA rounds once on every CPU, with or without the instruction.
	k := math.Round(x / halfPiHigh)
	r := math.FMA(-k, halfPiLow, math.FMA(-k, halfPiHigh, x))
	quadrant := (int64(k) + int64(quarters)) & 3

	// Both Taylor series nest as 1 − r²/(n(n−1))·(…), over the odd n for the sine and the even n for the cosine.
	square, sum, odd := float64(r*r), 1.0, float64(1-quadrant&1)
	for n := 18 + odd; n > 1; n -= 2 {
		sum = 1 - float64(sum*square)/(n*(n-1))
	}
	if odd == 1 {
		sum = float64(sum * r)
	}
	if quadrant >= 2 {
		return -sum
	}
	return sum
}

// Tanh returns tanh x, with a relative error below 2e-15.
func Tanh(x float64) float64 {
	if math.Abs(x) >= 0.5 {
		return math.Copysign(1-2/(Exp(2*math.Abs(x))+1), x)
	}
	// Near 0 that difference would cancel, so use Lambert's fraction x/(1 + x²/(3 + x²/(5 + …))).
	square, fraction := float64(x*x), 17.0
	for n := 15.0; n > 0; n -= 2 {
		fraction = n + square/fraction
	}
	return x / fraction
}
