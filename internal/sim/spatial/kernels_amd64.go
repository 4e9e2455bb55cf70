package spatial

import "golang.org/x/sys/cpu"

// The twins of these functions in Go define what they do.

//go:noescape
func chooseLooks(k *copying, try, end int, first, others []int32)

//go:noescape
func copyQuickly(k *copying, try, end int) int

//go:noescape
func actAlone(k *tabulated, try, end int, states []uint8, first, others []int32) (stop, told int)

func tally(b *tries, start, stop int, state uint8) flow {
	if !cpu.X86.HasAVX2 {
		return tallyInGo(b, start, stop, state)
	}
	sums := tallyAVX2(b, start, stop, state)
	agents, low, high, same := sums[0], sums[1], sums[2], sums[3]
	return flow{agents: int(agents), ticks: int64(high)<<16 + int64(low-high<<16), changes: stop - start - int(same)}
}

// tallyAVX2 gives the sum of the ticks in two parts: its low 32 bits, and the sum of the ticks' upper halves.
//
//go:noescape
func tallyAVX2(b *tries, start, stop int, state uint8) (sums [4]int32)
