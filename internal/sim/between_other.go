//go:build !amd64

package sim

func between(values, low, high []float32) uint64 { return betweenInGo(values, low, high) }
