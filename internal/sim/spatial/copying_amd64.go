package spatial

import "waggle/internal/lib/random"

// These two take half the instructions of their twins in Go, which define what they do.

//go:noescape
func chooseLooks(looks []look, first, others []int32, choices random.Burst)

//go:noescape
func copyQuickly(looks []look, states []uint8, outcomes *[meetings][256]uint8) int
