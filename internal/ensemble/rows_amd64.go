package ensemble

import "waggle/internal/sim"

//go:noescape
func between(values, low, high []float32) uint64

//go:noescape
func rank(first, second, values *sim.Row)

//go:noescape
func raiseMargin(margin, values, rivals *sim.Row)
