package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// inverseError is the relative error that a search allows for in an inverse.
const inverseError = 1e-9

// square is a matrix, by row.
type square [][]float64

func newSquare(n int) square {
	rows, entries := make(square, n), make([]float64, n*n)
	for i := range rows {
		rows[i] = entries[i*n:][:n]
	}
	return rows
}

// dense returns a copy for gonum.
func (a square) dense() *mat.Dense { return mat.NewDense(len(a), len(a), slices.Concat(a...)) }

// invert sets inverse from a by Gauss–Jordan elimination, which destroys a. It runs for every box of a search, where
// gonum's general routines would cost several times the rest of the work.
func (a square) invert(inverse square) bool {
	for i, row := range inverse {
		clear(row)
		row[i] = 1
	}
	for column := range a {
		pivot := column
		for i := column + 1; i < len(a); i++ {
			if math.Abs(a[i][column]) > math.Abs(a[pivot][column]) {
				pivot = i
			}
		}
		if size := math.Abs(a[pivot][column]); !(size > 1e-150 && size <= math.MaxFloat64) {
			return false
		}
		a[pivot], a[column] = a[column], a[pivot]
		inverse[pivot], inverse[column] = inverse[column], inverse[pivot]
		top, inverseTop := a[column], inverse[column]
		scale := 1 / top[column]
		for j := range top {
			top[j] *= scale
			inverseTop[j] *= scale
		}
		for i, row := range a {
			if factor := row[column]; i != column && factor != 0 {
				for j := range top {
					row[j] -= factor * top[j]
					inverse[i][j] -= factor * inverseTop[j]
				}
			}
		}
	}
	return true
}

// blur is the longest step that residuals as large as their noise can give, for the inverse of a Jacobian.
func (a square) blur(noise []float64) []float64 {
	var worst []float64 // the row that is moved most
	most := -1.0
	for _, row := range a {
		reach := 0.0
		for j, entry := range row {
			reach += math.Abs(entry) * noise[j]
		}
		if reach > most {
			worst, most = row, reach
		}
	}
	step := make([]float64, len(a))
	for i, row := range a {
		for j := range worst {
			step[i] += row[j] * math.Copysign(noise[j], worst[j])
		}
	}
	return step
}

// unbounded is the blur of a root at which the Jacobian is singular.
func unbounded(n int) []float64 {
	blur := make([]float64, n)
	for i := range blur {
		blur[i] = math.Inf(1)
	}
	return blur
}
