package measure

import "waggle/internal/sim/mixed"

//go:noescape
func between(values, low, high []float32) uint64

//go:noescape
func rank(first, second, values *mixed.Row)

//go:noescape
func raiseMargin(margin, values, rivals *mixed.Row)
