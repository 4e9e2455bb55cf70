package measure

import "waggle/internal/ssa"

//go:noescape
func between(values, low, high []float32) uint64

//go:noescape
func rank(first, second, values *ssa.Row)

//go:noescape
func raiseMargin(margin, values, rivals *ssa.Row)
