package mixed

import (
	"fmt"
	"testing"

	"waggle/internal/model"
)

type binCase struct {
	name    string
	process Process
}

// binCases are the paper's cell with one thing changed at a time, started near where it settles.
func binCases() (cases []binCase) {
	for _, response := range []model.Response{linear, sharp} {
		add := func(name string, options, size int, change func(*Process)) {
			p := les(options, size, response)
			for i := range options {
				p.Start[i] = size / (10 * options)
			}
			p.Start[options-1] = size * 6 / 10
			change(&p)
			cases = append(cases, binCase{name: fmt.Sprint(name, "-", response.Type), process: p})
		}
		same := func(*Process) {}
		add("paper", 2, 1000, same)
		add("small", 2, 50, same)
		add("five", 5, 1000, same)
		add("quorum", 2, 1000, func(p *Process) { p.Quorum = &model.Quorum{Agents: []int{1000, 1000}} })
		add("float64", 2, 1000, func(p *Process) { p.System.Options[0].Discovery = 1e-6 })
	}
	return cases
}

// BenchmarkBin times the kernels alone. An op is one bin in every lane.
func BenchmarkBin(b *testing.B) {
	for _, kernel := range Kernels() {
		b.Run(string(kernel), func(b *testing.B) {
			for _, c := range binCases() {
				b.Run(c.name, func(b *testing.B) {
					s := New(c.process, 1, kernel)
					s.Start(0, Lanes)
					for b.Loop() {
						if err := s.Advance(b.Context()); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(s.Events()), "events")
					b.ReportMetric(float64(b.Elapsed())/float64(s.Events()), "ns/event")
				})
			}
		})
	}
}
