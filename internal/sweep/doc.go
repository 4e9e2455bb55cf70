// Package sweep cuts the cells of a spec into batches, computes them, and sums what they give into results. It knows
// nothing of HTTP, SQL or River.
//
// The words used here, beside those of package spec:
//
//   - A range is consecutive realizations of one cell, and a piece is its stored result.
//   - A round is work that is not yet given out, and a batch is the ranges of one job.
//   - A sweep's window is the batches that it has in the queue or in workers' hands.
//   - The ladder is the indexes on which ranges end. It is the same for every sweep, so that they can share pieces.
package sweep
