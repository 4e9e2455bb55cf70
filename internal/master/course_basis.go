package master

import (
	"context"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// maxBasis is the most vectors of a basis. Its accuracy is checked each time that it has grown by basisGrowth.
	maxBasis, basisGrowth = 48, 6
	// basisTolerance bounds the sum of the differences in probability that the last basisGrowth vectors make.
	basisTolerance = 1e-10
	// closedBelow is the length of a new direction that is only rounding error. The basis then spans all that can happen.
	closedBelow = 1e-15
)

// basis is an orthonormal basis of p, pR, pR², …, from Arnoldi's process.
type basis struct {
	size       int
	vectors    [maxBasis + 1][]float64
	sums       [maxBasis]float64 // of each vector's elements
	hessenberg *mat.Dense        // column j is vector j times R, in the basis
}

func newBasis(states int) *basis {
	b := &basis{hessenberg: mat.NewDense(maxBasis+1, maxBasis, nil)}
	for i := range b.vectors {
		b.vectors[i] = make([]float64, states)
	}
	return b
}

// path is a distribution at equal strides of time, as coefficients of a basis.
type path struct {
	length  float64    // of the first distribution, which is a multiple of the first vector
	stride  *mat.Dense // takes the coefficients one stride on
	strides int        // that are known to be accurate
}

// project builds the basis of a distribution, until it is accurate for the wanted strides or is full. It returns the
// path that gets furthest.
func (b *basis) project(ctx context.Context, r *resolvent, start []float64, stride float64, wanted int) (path, error) {
	length := floats.Norm(start, 2)
	floats.ScaleTo(b.vectors[0], 1/length, start)
	pathOf := func(squarings int) path {
		h := b.hessenberg.Slice(0, b.size, 0, b.size)
		return path{length: length, stride: exponential(h, stride/r.h, squarings)}
	}
	// Paths that are compared differ in their squarings too, so that the error of those shows.
	const fewestSquarings = 6
	var best, coarser path
	for b.size = 0; b.size < maxBasis && best.strides < wanted; {
		if err := ctx.Err(); err != nil {
			return best, err
		}
		closed := b.grow(r)
		if !closed && b.size%basisGrowth != 0 {
			continue
		}
		finer := pathOf(fewestSquarings + b.size/basisGrowth%2)
		if closed {
			coarser = pathOf(fewestSquarings + 2)
		}
		if finer.strides = b.agreement(finer, coarser, wanted); finer.strides >= best.strides {
			best = finer
		}
		if coarser = finer; closed {
			break
		}
	}
	return best, nil
}

// grow adds a vector, and reports whether R leads nowhere new from it. Orthogonalizing twice keeps the basis
// orthogonal to a rounding error.
func (b *basis) grow(r *resolvent) (closed bool) {
	last, next := b.size, b.vectors[b.size+1]
	b.size++
	b.sums[last] = floats.Sum(b.vectors[last])
	r.apply(next, b.vectors[last])
	var column [maxBasis + 1]float64
	for range 2 {
		for i, vector := range b.vectors[:b.size] {
			along := floats.Dot(next, vector)
			floats.AddScaled(next, -along, vector)
			column[i] += along
		}
	}
	rest := math.Sqrt(floats.Dot(next, next))
	column[b.size] = rest
	b.hessenberg.SetCol(last, column[:])
	if rest < closedBelow || b.size == len(next) {
		return true
	}
	floats.Scale(1/rest, next)
	return false
}

// agreement counts the strides, up to a most, for which a path keeps a total probability of 1 and stays close to one
// that has no more vectors. The sum of the differences over the states is at most √states times their length.
func (b *basis) agreement(finer, coarser path, most int) (strides int) {
	if finer.stride == nil || coarser.stride == nil {
		return 0
	}
	total, tolerance := finer.length*b.sums[0], basisTolerance/math.Sqrt(float64(len(b.vectors[0])))
	rough, scratch := coarser.start(), coarser.start()
	for _, fine := range finer.first(most) {
		rough, scratch = coarser.advance(scratch, rough), rough
		distance := math.Hypot(floats.Distance(fine[:len(rough)], rough, 2), floats.Norm(fine[len(rough):], 2))
		if !(distance <= tolerance && math.Abs(floats.Dot(fine, b.sums[:len(fine)])-total) <= basisTolerance) {
			break
		}
		strides++
	}
	return strides
}

// combine sets a distribution from its coefficients.
func (b *basis) combine(distribution, coefficients []float64) {
	clear(distribution)
	for i, coefficient := range coefficients {
		floats.AddScaled(distribution, coefficient, b.vectors[i])
	}
}

func (p path) start() []float64 {
	coefficients := make([]float64, p.stride.RawMatrix().Rows)
	coefficients[0] = p.length
	return coefficients
}

func (p path) advance(after, before []float64) []float64 {
	for i := range after {
		after[i] = flushed(floats.Dot(p.stride.RawRowView(i), before))
	}
	return after
}

// first yields the coefficients after each of the first strides. They are valid until the next are yielded.
func (p path) first(strides int) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		if strides == 0 {
			return
		}
		now, next := p.start(), p.start()
		for i := range strides {
			if now, next = p.advance(next, now), now; !yield(i, now) {
				return
			}
		}
	}
}

// exponential is exp(τ·(I − H⁻¹)), which is exp(τhQ) if H is the resolvent. It is nil if a matrix on the way is singular.
//
// H is nearly singular for a stiff chain, so it is never inverted. With ε = τ/2^squarings and
// Y = ε·(I − H)·(H + ε·(I − H))⁻¹, the exponential for the time ε is exp(−Y/(1 − Y)). That is a power series in Y, whose
// coefficients are the Laguerre polynomials Lₙ⁽⁻¹⁾(1). Y is small for the slow modes. For the fastest it is near 1, where
// the partial sum is below 1/2, so that squaring removes them as it should.
func exponential(h mat.Matrix, tau float64, squarings int) *mat.Dense {
	const terms = 16
	size, _ := h.Dims()
	identity := mat.NewDense(size, size, nil)
	for i := range size {
		identity.Set(i, i, 1)
	}
	var numerator, denominator, y, term mat.Dense
	numerator.Sub(identity, h)
	numerator.Scale(math.Ldexp(tau, -squarings), &numerator)
	denominator.Add(h, &numerator)
	if y.Solve(&denominator, &numerator) != nil {
		return nil
	}
	laguerre := [terms + 1]float64{1, -1}
	for n := 1; n < terms; n++ {
		laguerre[n+1] = (float64(2*n-1)*laguerre[n] - float64(n-1)*laguerre[n-1]) / float64(n+1)
	}
	result, spare := mat.NewDense(size, size, nil), mat.NewDense(size, size, nil)
	for n := terms; n >= 0; n-- {
		spare.Mul(result, &y)
		term.Scale(laguerre[n], identity)
		result.Add(spare, &term)
	}
	for range squarings {
		spare.Mul(result, result)
		result, spare = spare, result
	}
	return result
}
