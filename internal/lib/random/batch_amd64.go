package random

import "golang.org/x/sys/cpu"

func fill(b *Batches, numbers []uint64) {
	if cpu.X86.HasAVX2 {
		fillAVX2(b, numbers)
	} else {
		fillInGo(b, numbers)
	}
}

func addUpWaits(numbers *[BatchSize / 2]uint64, ticks *[BatchSize]int32) {
	if cpu.X86.HasAVX2 {
		addUpWaitsAVX2(numbers, ticks)
	} else {
		addUpWaitsInGo(numbers, ticks)
	}
}

//go:noescape
func fillAVX2(b *Batches, numbers []uint64)

//go:noescape
func addUpWaitsAVX2(numbers *[BatchSize / 2]uint64, ticks *[BatchSize]int32)
