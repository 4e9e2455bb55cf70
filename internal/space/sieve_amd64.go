package space

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

func lookTimeHere() float64 {
	if hasAVX2 {
		return vectorLookTime
	}
	return scalarLookTime
}

// sift does what siftInGo does, and is that without AVX2.
//
//go:noescape
func sift(s *sieve, blocks []block, wanted uint64) (near, unsure uint64)
