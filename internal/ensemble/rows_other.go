//go:build !amd64

package ensemble

import "waggle/internal/sim"

func between(values, low, high []float32) uint64 { return betweenInGo(values, low, high) }

func rank(first, second, values *sim.Row) { rankInGo(first, second, values) }

func raiseMargin(margin, values, rivals *sim.Row) { raiseMarginInGo(margin, values, rivals) }
