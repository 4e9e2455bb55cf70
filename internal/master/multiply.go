package master

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// Nearly all the work is one matrix product: the rates into a panel times the probabilities out of it. gonum takes it
// in float64, after each row of the first and each column of the second is scaled by its own power of two.
const (
	// A line's largest number is scaled to about 2^topExponent, and one below 2^floorExponent is dropped. So no
	// product overflows or is subnormal.
	topExponent   = 500
	floorExponent = -510
	// safeExponent is the size of a scaled sum to which the dropped terms are less than a rounding error. Each is
	// below 2^(topExponent+1+floorExponent), and there are at most 2⁵ of them.
	safeExponent = topExponent + 1 + floorExponent + 5 + 54

	// A tile stays in the cache. It is also less than four of gonum's 64 × 64 blocks, at which gonum would spread it
	// over the cores that other cells are using.
	tileRows    = 64
	tileColumns = 128
)

// multiplier holds the scratch space for the products of one elimination.
type multiplier struct {
	into, outOf   []float64 // the scaled factors, by row
	rows, columns []scaling
	tile          [tileRows * tileColumns]float64
}

// scaling says how a row or a column became float64.
type scaling struct {
	shift   int64 // a number is its float64 times 2^shift
	dropped bool  // some number was too small to keep
}

// pack scales count numbers, which lie fromStep apart, and writes them toStep apart.
func pack(to []float64, toStep int, from []wide, fromStep, count int) scaling {
	var top int64
	for i := range count {
		top = max(top, from[i*fromStep].exponent)
	}
	s := scaling{shift: top - bias - topExponent}
	for i := range count {
		x := from[i*fromStep]
		exponent := x.exponent - top + topExponent
		if exponent < floorExponent {
			s.dropped = s.dropped || !x.isZero()
			to[i*toStep] = 0
		} else {
			to[i*toStep] = x.mantissa * powerOfTwo(exponent)
		}
	}
	return s
}

// resized returns a slice of n elements, whose values mean nothing.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// update adds, to the rates among the states from end on, the paths through the states first to end−1.
func (m *multiplier) update(ctx context.Context, b block, first, end int) error {
	depth, height, width := end-first, b.states-end, b.states+1-end
	m.into, m.rows = resized(m.into, height*depth), resized(m.rows, height)
	m.outOf, m.columns = resized(m.outOf, depth*width), resized(m.columns, width)
	for i := range m.rows {
		m.rows[i] = pack(m.into[i*depth:], 1, b.row(end + i)[first:], 1, depth)
	}
	for j := range m.columns {
		m.columns[j] = pack(m.outOf[j:], width, b.rates[first*(b.states+1)+end+j:], b.states+1, depth)
	}
	for top := 0; top < height; top += tileRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		for left := 0; left < width; left += tileColumns {
			rows, columns := min(tileRows, height-top), min(tileColumns, width-left)
			gonum.Implementation{}.Dgemm(blas.NoTrans, blas.NoTrans, rows, columns, depth,
				1, m.into[top*depth:], depth, m.outOf[left:], width, 0, m.tile[:], columns)
			for i := range rows {
				m.addRow(b, first, end, top+i, left, m.tile[i*columns:][:columns])
			}
		}
	}
	return nil
}

// addRow adds a row of a tile to the block. i and left say where it lies in the product. A rate that a dropped number
// could have mattered to is computed again, in wide numbers.
func (m *multiplier) addRow(b block, first, end, i, left int, sums []float64) {
	row, rowScaling := b.row(end+i), m.rows[i]
	rates, columns := row[end+left:][:len(sums)], m.columns[left:][:len(sums)]
	for j, x := range sums {
		unit := bias + rowScaling.shift + columns[j].shift
		old, paths := rates[j], normalize(x, unit)
		top := max(old.exponent, paths.exponent)
		if (rowScaling.dropped || columns[j].dropped) && top < unit+safeExponent {
			for k := first; k < end; k++ {
				rates[j] = rates[j].plus(row[k].times(b.row(k)[end+left+j]))
			}
			continue
		}
		// This is old.plus(paths), which the compiler would not inline.
		rates[j] = normalize(old.mantissa*powerOfTwo(old.exponent-top)+paths.mantissa*powerOfTwo(paths.exponent-top), top)
	}
}
