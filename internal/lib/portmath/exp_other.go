//go:build !amd64

package portmath

func expInBulk(_, _ []float64) (done int, allPlain bool) { return 0, true }
