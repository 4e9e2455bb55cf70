package sim

//go:noescape
func between(values, low, high []float32) uint64
