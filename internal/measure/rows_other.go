//go:build !amd64

package measure

import "waggle/internal/sim/mixed"

func between(values, low, high []float32) uint64 { return betweenInGo(values, low, high) }

func rank(first, second, values *mixed.Row) { rankInGo(first, second, values) }

func raiseMargin(margin, values, rivals *mixed.Row) { raiseMarginInGo(margin, values, rivals) }
