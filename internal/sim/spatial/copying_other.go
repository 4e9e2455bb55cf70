//go:build !amd64

package spatial

import "waggle/internal/lib/random"

func chooseLooks(looks []look, first, others []int32, choices random.Burst) {
	chooseLooksInGo(looks, first, others, choices)
}

func copyQuickly(looks []look, states []uint8, outcomes *[meetings][256]uint8) int {
	return copyQuicklyInGo(looks, states, outcomes)
}
