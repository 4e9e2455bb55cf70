//go:build !amd64

package space

func lookTimeHere() float64 { return scalarLookTime }

func sift(s *sieve, blocks []block, wanted uint64) (near, unsure uint64) {
	return siftInGo(s, blocks, wanted)
}
