package mixed

import (
	"math"

	"waggle/internal/model"
)

// method is the way that a kernel finds σ.
type method int

const (
	asCount    method = iota // the linear response
	byLogistic               // the sigmoids: AVX-512 computes them, the others look up the same values
	byTable
)

// logistic is either sigmoid as min(n, limit)/(1 + 2ᶻ), with z = (n − pivot)·slope + offset.
// The pivot is the count nearest the threshold, so that a steep slope multiplies
// an exact difference.
type logistic struct{ pivot, slope, offset, limit broadcast }

// tabulate returns how the kernels find σ, and its values by count for those that
// look them up. The values are σ/scale; the caller folds scale into the rates.
func tabulate(r model.Response, agents int, curve *logistic) (m method, sigma []float32, scale float64) {
	size := float64(agents)
	if r.Type == model.Linear {
		return asCount, nil, 1 / size
	}
	sigma = make([]float32, agents+1)
	if !r.Type.IsSigmoid() {
		for n := range sigma {
			sigma[n] = narrow(r.At(float64(n) / size))
		}
		return byTable, sigma, 1
	}
	limit := 1.0 // which also makes σ(0) = 0
	if r.Type == model.BoundedSigmoid {
		limit = size
	}
	threshold, slope := float64(r.Threshold*size), -r.Steepness/math.Ln2/size
	pivot := math.Round(threshold)
	*curve = logistic{
		pivot: spread(pivot), slope: spread(slope), offset: spread((pivot - threshold) * slope), limit: spread(limit),
	}
	for n := range sigma {
		sigma[n] = curve.at(float32(n))
	}
	return byLogistic, sigma, 1 / limit
}

func (l *logistic) at(count float32) float32 {
	z := min(max(float32((count-l.pivot[0])*l.slope[0])+l.offset[0], -60), 60)
	// Adding 1.5·2²³ leaves the nearest integer to z in the low bits. The rest, r,
	// goes through a polynomial that interpolates 2ʳ at the Chebyshev nodes.
	rounded := float32(z + 0x1.8p23)
	r := z - (rounded - 0x1.8p23)
	square := float32(r * r)
	line := func(c0, c1 float32) float32 { return float32(r*c1) + c0 }
	power := float32(line(0.009676032, 0.0013390863)*square) + line(0.24022107, 0.05550357)
	power = float32(power*square) + line(1.0000001, 0.6931472)
	power = math.Float32frombits(math.Float32bits(power) + math.Float32bits(rounded)<<23)
	return min(count, l.limit[0]) / (power + 1)
}

// response looks up a count in tabulate's values.
func response(sigma []float32, count float32) float32 {
	if sigma == nil {
		return count
	}
	return sigma[int32(count)]
}
