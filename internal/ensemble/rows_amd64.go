package ensemble

import "waggle/internal/sim"

//go:noescape
func rank(first, second, values *sim.Row)

//go:noescape
func raiseMargin(margin, values, rivals *sim.Row)
