//go:build !amd64

package measure

// between sets bit i where low[i] < values[i] < high[i]. The lengths are equal,
// at most 64, and a positive multiple of 4, which the amd64 version relies on.
func between(values, low, high []float32) (lanes uint64) {
	for i, value := range values {
		if low[i] < value && value < high[i] {
			lanes |= 1 << i
		}
	}
	return lanes
}
