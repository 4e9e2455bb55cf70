package master

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

// BenchmarkSolve solves the paper's model with the sharp sigmoid: its long run, and its time to change its mind.
func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		options              int
		qualities, switching string
		sizes                []int
	}{
		{2, "9, 10", `, "initial": [0.8, 0], "quorum": [2, 0.7]`, []int{50, 100, 200, 500, 1000}},
		{3, "8, 9, 10", `, "initial": [0.8, 0, 0], "quorum": [2, 2, 0.7]`, []int{25, 50, 75}},
	} {
		for _, size := range c.sizes {
			b.Run(fmt.Sprintf("options=%d/N=%d", c.options, size), func(b *testing.B) {
				p := paper(c.qualities, size, c.switching)
				peak := watchMemory()
				for b.Loop() {
					must(Solve(b.Context(), p))
				}
				estimate := Estimate(p)
				b.ReportMetric(estimate.States, "states")
				b.ReportMetric(peak()/1e6, "peak-MB")
				b.ReportMetric(estimate.Bytes/1e6, "estimated-MB")
				b.ReportMetric(estimate.Nanoseconds, "estimated-ns")
			})
		}
	}
}

// watchMemory samples the bytes that the process holds from the system, until the function that it returns is called
// for their peak.
func watchMemory() (peak func() float64) {
	debug.FreeOSMemory()
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	result := make(chan uint64)
	go func() {
		var most uint64
		for {
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case result <- most:
				return
			case <-time.After(5 * time.Millisecond):
			}
		}
	}()
	return func() float64 { return float64(<-result) }
}
