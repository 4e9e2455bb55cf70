package portmath

import (
	"math"

	"golang.org/x/sys/cpu"
)

// expInBulk does the first numbers for ExpEach. Its results are right where |x| ≤ plainExp.
func expInBulk(to, x []float64) (done int, allPlain bool) {
	if done = len(x) - len(x)%ExpBulk; done == 0 || !cpu.X86.HasAVX2 {
		return 0, true
	}
	return done, expAVX2(&to[0], &x[0], done, &forExp)
}

// expConstants is what the assembly reads.
type expConstants struct {
	ln2, high, low, plain float64
	sign                  uint64
	belowHalf             float64 // x + this, with the sign of x, truncates to math.Round(x)
	toInteger             float64 // k + this has the whole number k in its low bits
	series                [len(expSeries)]float64
}

var forExp = expConstants{
	ln2: math.Ln2, high: ln2High, low: ln2Low, plain: plainExp,
	sign: 1 << 63, belowHalf: 0.5 - 0x1p-54, toInteger: 0x1.8p52, series: expSeries,
}

// expAVX2 is Exp, operation for operation. The count is a positive multiple of ExpBulk.
//
//go:noescape
func expAVX2(to, x *float64, count int, c *expConstants) (allPlain bool)
