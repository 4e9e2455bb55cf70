//go:build !amd64

package random

func fill(b *Batches, numbers []uint64) { fillInGo(b, numbers) }

func addUpWaits(numbers *[BatchSize / 2]uint64, ticks *[BatchSize]int32) {
	addUpWaitsInGo(numbers, ticks)
}
