package compute_test

import "waggle/internal/testkit/sweeptest"

const pair, zealotModel, rampModel = sweeptest.Pair, sweeptest.ZealotModel, sweeptest.RampModel

var (
	specOf        = sweeptest.Read
	computeRanges = sweeptest.Ranges
	computeAll    = sweeptest.Pieces
	summarizeBy   = sweeptest.Summarize
	results       = sweeptest.Results
	piecesOf      = sweeptest.PiecesOf
)

func must[T any](value T, err error) T { return sweeptest.Must(value, err) }
