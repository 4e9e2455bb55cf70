package sim

// Between is the set of lanes in which low < value < high. The number of values is a positive multiple of 4, and at
// most Lanes.
func Between(values []float32, low, high *Row) uint64 {
	return between(values, low[:len(values)], high[:len(values)])
}

// betweenInGo defines what its twin in assembly must do.
func betweenInGo(values, low, high []float32) (lanes uint64) {
	for i, value := range values {
		if low[i] < value && value < high[i] {
			lanes |= 1 << i
		}
	}
	return lanes
}
