//go:build !amd64

package ensemble

import "waggle/internal/sim"

func rank(first, second, values *sim.Row) { rankInGo(first, second, values) }

func raiseMargin(margin, values, rivals *sim.Row) { raiseMarginInGo(margin, values, rivals) }
