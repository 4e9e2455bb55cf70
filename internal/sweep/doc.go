// Package sweep cuts the cells of a spec into batches, computes them, and sums what
// they give into results. It knows nothing of HTTP, SQL or River.
//
// A range is consecutive realizations of one cell, and a piece is its stored result.
// A round is work that is not yet given out, and a batch is the ranges of one job.
// Ranges end on a ladder of indexes that is the same for every sweep.
package sweep
