//go:build !amd64

package measure

import "waggle/internal/ssa"

func between(values, low, high []float32) uint64 { return betweenInGo(values, low, high) }

func rank(first, second, values *ssa.Row) { rankInGo(first, second, values) }

func raiseMargin(margin, values, rivals *ssa.Row) { raiseMarginInGo(margin, values, rivals) }
