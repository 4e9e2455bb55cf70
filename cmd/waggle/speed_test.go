//go:build linux

package main

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"waggle/examples"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// These benchmarks time one worker from submission to results. An op runs each thing that is compared once, so that
// they share whatever else the machine is doing, and each figure is the median over the ops.

const sharpSigmoid = `responses=[{"type":"sigmoid","threshold":0.3,"steepness":500}]`

func with(text string, settings ...string) string {
	return string(must(spec.Override([]byte(text), settings...)))
}

func newSeed() string { return fmt.Sprint("seed=", time.Now().UnixMicro()) }

func typedPaperCell() string {
	text, _ := spec.TypedForm("les")
	return with(string(text), "responses=[]")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// samples is the measurements of a benchmark, by unit.
type samples map[string][]float64

func (s samples) add(unit string, value float64) { s[unit] = append(s[unit], value) }

func (s samples) report(b *testing.B) {
	for unit, values := range s {
		b.ReportMetric(median(values), unit)
	}
	b.ReportMetric(0, "ns/op")
}

// secondsByResponse times a cell with the linear response and with the sharp sigmoid. A sigmoid never comes without
// its linear cell, so it is timed once that can be reused.
func (s server) secondsByResponse(cell string, settings ...string) map[string]float64 {
	cell = with(with(cell, newSeed()), settings...)
	linear := s.secondsFor(cell)
	return map[string]float64{"linear": linear, "sigmoid": s.secondsFor(with(cell, sharpSigmoid))}
}

// BenchmarkCell times a realization of the paper's cell, built in and typed.
func BenchmarkCell(b *testing.B) {
	for _, kernel := range mixed.Kernels() {
		b.Run(string(kernel), func(b *testing.B) {
			s := newMachine(b).serve("--workers", "1", "--kernel", string(kernel))
			n, seen := int(20_000/kernel.EventNanoseconds()), samples{}
			for b.Loop() {
				builtIn := s.secondsByResponse(paperCell(n))
				for response, typed := range s.secondsByResponse(typedPaperCell(), fmt.Sprint("realizations=", n)) {
					seen.add("ms/"+response, 1e3*builtIn[response]/float64(n))
					seen.add("typed/"+response, typed/builtIn[response])
				}
			}
			seen.report(b)
		})
	}
}

// eventNanoseconds times a sweep of one cell. The API reports no events, so they are counted in a sample of its runs.
func (s server) eventNanoseconds(text string) float64 {
	cell, computer := must(design.Read([]byte(text))), compute.Computer{Kernel: mixed.Kernels()[0]}
	count := min(cell.Realizations, 16*mixed.Lanes)
	sample := must(computer.Compute(s.m.Context(), cell, []method.Range{{Count: count}}, nil, nil))
	events := float64(sample.Events) / float64(count) * float64(cell.Realizations)
	return 1e9 * s.secondsFor(text) / events
}

// interacting is a cross-inhibition model whose interactions have some strength.
func interacting(strength string) string {
	return `{"model": {"states": {"U": "rest", "A[i]": 0}, "define": {"strength": "` + strength + `"}, "transitions": [
		"U -> A[i] @ U * quality[i] * (0.01 + 0.1 * strength * A[i] / N)",
		"A[i] -> U @ A[i] * (1 / quality[i] + 0.1 * strength * sum(j != i, quality[j] * A[j] / N))"]},
		"parameters": {"quality": [9, 10], "swarm_size": 1000}}`
}

// switching has options·(options − 1) transitions.
func switching(options int) string {
	return fmt.Sprintf(`{"model": {"states": {"A[i]": "rest"},
		"transitions": ["A[j] -> A[i] @ A[j] * (0.05 + quality[i] * A[i] / N)"]},
		"parameters": {"quality": [%s1.01], "swarm_size": 1000}}`, strings.Repeat("1, ", options-1))
}

// epidemic has runs that take off at different times, or die out.
const epidemic = `{"model": {"states": {"S": "rest", "I": 1, "R": 0}, "committed": ["I", "R"],
	"transitions": ["S -> I @ 1e-5 * S * I", "I -> R @ 0.01 * I"]}, "parameters": {"swarm_size": 10000}, "t_max": 250}`

// BenchmarkEvents gives the nanoseconds of an event in models of several kinds, and their ratio to those of a plainer one.
func BenchmarkEvents(b *testing.B) {
	s, seen := newMachine(b).serve("--workers", "1"), samples{}
	for b.Loop() {
		nanoseconds := map[string]float64{}
		for _, c := range []struct {
			name, against, spec string
			realizations        int
		}{
			{"paper", "", paperCell(1), 8192},
			{"small", "paper", with(paperCell(1), "swarm_size=50"), 65536},
			{"reach", "paper", with(paperCell(1), `reach={"won":"A[2]>0.95*N"}`), 4096},
			{"typed", "paper", typedPaperCell(), 8192},
			{"epidemic", "typed", epidemic, 32768},
			{"constant", "", interacting("2"), 8192},
			{"ramp", "constant", interacting("4 * t / 500"), 4096},
			{"wave", "constant", interacting("2 + sin(t)"), 1024},
			{"exp", "constant", interacting("2 * exp(-A[1] * A[2] / N^2)"), 2048},
			{"switching-2", "", switching(2), 4096},
			{"switching-5", "switching-2", switching(5), 1024},
			{"switching-16", "switching-2", switching(16), 64},
		} {
			nanoseconds[c.name] = s.eventNanoseconds(with(c.spec, newSeed(), fmt.Sprint("realizations=", c.realizations)))
			if seen.add("ns/"+c.name, nanoseconds[c.name]); c.against != "" {
				seen.add("times/"+c.name, nanoseconds[c.name]/nanoseconds[c.against])
			}
		}
	}
	seen.report(b)
}

// BenchmarkUntilQuorum gives how many times sooner than full runs the paper's cell at λ = 0.6 reaches a quorum.
func BenchmarkUntilQuorum(b *testing.B) {
	s, seen := newMachine(b).serve("--workers", "1"), samples{}
	cell := with(paperCell(150_000), "interdependence=0.6")
	for b.Loop() {
		full := s.secondsByResponse(cell)
		for response, stopped := range s.secondsByResponse(cell, "quorum=0.7", "until=quorum") {
			seen.add("sooner/"+response, full[response]/stopped)
		}
	}
	seen.report(b)
}

// timeAndVariance runs a sweep. It returns the seconds, and the sum over its cells of χ's squared relative error.
func (s server) timeAndVariance(text string) (seconds, variance float64) {
	began := time.Now()
	table := s.results(s.submit(text))
	seconds = time.Since(began).Seconds()
	rows := must(csv.NewReader(strings.NewReader(table)).ReadAll())
	chi, sem := slices.Index(rows[0], "chi"), slices.Index(rows[0], "chi_sem")
	for _, row := range rows[1:] {
		relative := must(strconv.ParseFloat(row[sem], 64)) / must(strconv.ParseFloat(row[chi], 64))
		variance += relative * relative
	}
	return seconds, variance
}

// BenchmarkUntilSettled gives how many times sooner than full runs χ has the same error. Time goes as 1/variance.
func BenchmarkUntilSettled(b *testing.B) {
	figure, _ := examples.Find("performance-ratio-by-quality")
	for name, text := range map[string]string{
		"figure-3": string(figure.Spec),
		"sharp":    with(paperCell(50_000), "interdependence=0.6", sharpSigmoid),
	} {
		b.Run(name, func(b *testing.B) {
			s, seen := newMachine(b).serve("--workers", "1"), samples{}
			for b.Loop() {
				full, fullVariance := s.timeAndVariance(with(text, newSeed(), "until=null"))
				settled, variance := s.timeAndVariance(with(text, newSeed(), "until=settled"))
				seen.add("s-full", full)
				seen.add("s-settled", settled)
				seen.add("sooner", full*fullVariance/(settled*variance))
			}
			seen.report(b)
		})
	}
}

// BenchmarkSpace times a realization of three models in space: noisy voters on a network with hubs, and the paper's
// cell at λ = 0.6 with its sharp sigmoid on a random graph and among moving robots.
func BenchmarkSpace(b *testing.B) {
	const voters = `{"model": {"states": {"A[i]": "rest"}, "transitions": ["A[j] -> A[i] @ A[j] * (0.005 + A[i] / (N - 1))"]},
		"parameters": {"quality": [1, 1], "swarm_size": 10000}, "t_max": 200, "space": {"type": "scale_free", "degree": 6}}`
	const torus = `space={"type":"arena","shape":"torus","size":1,"range":0.15,"speed":0.05,"turning":0.2}`
	cell := with(paperCell(200), "interdependence=0.6")
	s, seen := newMachine(b).serve("--workers", "1"), samples{}
	for b.Loop() {
		seen.add("ms/voter", 1e3*s.secondsFor(with(voters, "realizations=100"))/100)
		seen.add("ms/graph", 1e3*s.secondsByResponse(cell, `space={"type":"random","degree":8}`)["sigmoid"]/200)
		seen.add("ms/robots", 1e3*s.secondsByResponse(cell, torus, "swarm_size=100")["sigmoid"]/200)
	}
	seen.report(b)
}
