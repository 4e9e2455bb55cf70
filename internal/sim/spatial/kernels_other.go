//go:build !amd64

package spatial

func chooseLooks(k *copying, try, end int, first, others []int32) {
	chooseLooksInGo(k, try, end, first, others)
}

func copyQuickly(k *copying, try, end int) int {
	return copyQuicklyInGo(k, try, end)
}

func actAlone(k *tabulated, try, end int, states []uint8, first, others []int32) (stop, told int) {
	return actAloneInGo(k, try, end, states, first, others)
}

func tally(b *tries, start, stop int, state uint8) flow {
	return tallyInGo(b, start, stop, state)
}
