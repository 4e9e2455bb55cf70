//go:build linux

package main

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
)

// No spec here has a seed, so nothing is reused.
func paperCell(realizations int) string {
	return fmt.Sprintf(`{"parameters":{"quality":[9,10],"interdependence":0.3},"responses":[],"realizations":%d}`, realizations)
}

func (s server) secondsFor(spec string) float64 {
	began := time.Now()
	s.results(s.submit(spec))
	return time.Since(began).Seconds()
}

// BenchmarkService compares one worker with two, and with the same work done without the service.
func BenchmarkService(b *testing.B) {
	const n = 200_000
	one, two := newMachine(b).serve("--workers", "1"), newMachine(b).serve("--workers", "2")
	var bare, alone, paired float64
	for b.Loop() {
		began := time.Now()
		if _, err := (&compute.Computer{Kernel: mixed.Kernels()[0]}).Compute(b.Context(), must(design.Read([]byte(paperCell(n)))), []method.Range{{Count: n}}, nil, nil); err != nil {
			b.Fatal(err)
		}
		bare += time.Since(began).Seconds()
		alone += one.secondsFor(paperCell(n))
		paired += two.secondsFor(paperCell(2*n)) / 2
	}
	b.ReportMetric(100*(alone/bare-1), "%-overhead")
	b.ReportMetric(alone/paired, "speed-up")
}

// BenchmarkSharing times a small sweep behind a huge one, and again once that is cancelled.
func BenchmarkSharing(b *testing.B) {
	s, tiny := newMachine(b).serve(), paperCell(1000)
	var behind, after float64
	for b.Loop() {
		huge := s.submit(endless)
		time.Sleep(10 * time.Second)
		behind = max(behind, s.secondsFor(tiny))
		began := time.Now()
		must(s.Cancel(b.Context(), huge))
		s.secondsFor(paperCell(1))
		after = max(after, time.Since(began).Seconds())
	}
	b.ReportMetric(behind, "s-behind")
	b.ReportMetric(after, "s-to-free-cores")
}

// BenchmarkBehindLongBatches gives the longest that a small sweep takes behind one whose batches cannot be short. It
// comes at once, when the most of those are still ahead of it, and again when they are all running.
func BenchmarkBehindLongBatches(b *testing.B) {
	s := newMachine(b).serve()
	for b.Loop() {
		for name, long := range map[string]string{
			"exact":  with(exactCell(900, ""), `vary={"quality_1":{"from":8,"to":9,"count":20}}`),
			"agents": with(endless, "swarm_size=1e6", "t_max=1000", "realizations=1e4"),
			"underestimated": `{"model":{"states":{"U":"rest","V":0,"A[i]":10},"define":{"pace":"if(A[1] == A[2], 1e-3, 3e4)"},
				"transitions":["A[i] -> A[j] @ A[i]","U -> V @ U * pace","V -> U @ V * pace"]},
				"parameters":{"quality":[1,1]},"t_max":10,"realizations":1e6}`,
		} {
			ahead := s.submit(long)
			atOnce := s.secondsFor(paperCell(1000))
			time.Sleep(2 * time.Second)
			b.ReportMetric(max(atOnce, s.secondsFor(paperCell(1000))), "s-behind-"+name)
			must(s.Cancel(b.Context(), ahead))
		}
	}
}

// BenchmarkPolling has 100 clients ask for a status ten times a second each, while every core computes.
func BenchmarkPolling(b *testing.B) {
	s := newMachine(b).serve()
	status := s.URL + "/v1/sweeps/" + s.submit(endless)
	pooled := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 100}}
	var times []time.Duration
	var recording sync.Mutex
	for b.Loop() {
		var clients errgroup.Group
		for range 100 {
			clients.Go(func() error {
				for range 200 {
					began := time.Now()
					response, err := pooled.Get(status)
					if err != nil {
						return err
					}
					if _, err := io.Copy(io.Discard, response.Body); err != nil || response.Body.Close() != nil || response.StatusCode != http.StatusOK {
						return fmt.Errorf("%s: %w", response.Status, err)
					}
					recording.Lock()
					times = append(times, time.Since(began))
					recording.Unlock()
					time.Sleep(100 * time.Millisecond)
				}
				return nil
			})
		}
		s.m.check(clients.Wait())
	}
	slices.Sort(times)
	b.ReportMetric(1e3*times[len(times)/2].Seconds(), "ms-p50")
	b.ReportMetric(1e3*times[len(times)*99/100].Seconds(), "ms-p99")
}

// BenchmarkProgress gives the longest that a sweep of 10⁶ cheap cells shows no progress, in its first 20 s.
func BenchmarkProgress(b *testing.B) {
	s := newMachine(b).serve()
	var gaps []float64
	for b.Loop() {
		id := s.submit(tinyCells(1_000_000))
		seen, changed := 0.0, time.Now()
		for end := changed.Add(20 * time.Second); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
			if now := s.status(id).Progress.Fraction; now > seen {
				gaps = append(gaps, time.Since(changed).Seconds())
				seen, changed = now, time.Now()
			}
		}
		must(s.Cancel(b.Context(), id))
	}
	b.ReportMetric(median(gaps), "s-median")
	b.ReportMetric(slices.Max(gaps), "s-longest")
}

// BenchmarkStart times a whole command that has next to nothing to compute: the first on a machine, and later ones.
func BenchmarkStart(b *testing.B) {
	var first, later []float64
	for b.Loop() {
		m := newMachine(b)
		for _, times := range []*[]float64{&first, &later} {
			began := time.Now()
			m.run(0, paperCell(1), "run", "-")
			*times = append(*times, time.Since(began).Seconds())
		}
	}
	b.ReportMetric(median(first), "s-first")
	b.ReportMetric(median(later), "s-later")
}

// BenchmarkMemory gives a server's peak memory after a typed cell of more and more realizations, and its time course.
func BenchmarkMemory(b *testing.B) {
	for _, realizations := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(realizations), func(b *testing.B) {
			s := newMachine(b).serve("--workers", "1")
			for b.Loop() {
				id := s.submit(with(typedPaperCell(), fmt.Sprint("realizations=", realizations)))
				s.results(id)
				b.ReportMetric(peakMegabytes(fmt.Sprint(s.Process.Pid)), "MB-results")
				began := time.Now()
				s.m.check(s.Fetch(b.Context(), io.Discard, id, "cells/0/time-course", url.Values{}))
				b.ReportMetric(time.Since(began).Seconds(), "s-time-course")
				b.ReportMetric(peakMegabytes(fmt.Sprint(s.Process.Pid)), "MB-time-course")
			}
		})
	}
}

func tinyCells(cells int) string {
	return fmt.Sprintf(`{"parameters":{"quality":[9,10],"swarm_size":20},"vary":{"interdependence":{"from":0,"to":0.9,"count":%d}},"realizations":8,"t_max":20}`, cells/5)
}

func peakMegabytes(pid string) float64 {
	peak := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(must(os.ReadFile("/proc/" + pid + "/status")))
	return must(strconv.ParseFloat(string(peak[1]), 64)) / 1e3
}

// BenchmarkManyCells uses cells so cheap that only the handling of them shows.
func BenchmarkManyCells(b *testing.B) {
	for _, cells := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(cells), func(b *testing.B) {
			m := newMachine(b)
			s, worker := m.serve("--workers", "0"), m.start("", "worker")
			worker.await(`"ready"`)
			for b.Loop() {
				began := time.Now()
				lap := func(unit string) {
					b.ReportMetric(time.Since(began).Seconds(), unit)
					began = time.Now()
				}
				id := s.submit(tinyCells(cells))
				lap("s-accept")
				must(s.Wait(b.Context(), id, 10*time.Minute))
				lap("s-run")
				m.check(s.Fetch(b.Context(), io.Discard, id, "results", url.Values{}))
				lap("s-fetch")
			}
			b.ReportMetric(peakMegabytes(fmt.Sprint(s.Process.Pid)), "MB-api")
			b.ReportMetric(peakMegabytes(fmt.Sprint(worker.Process.Pid)), "MB-worker")
		})
	}
}

// BenchmarkBatchRate has batches so cheap that only the handling of them shows.
func BenchmarkBatchRate(b *testing.B) {
	const batches = 4000
	for _, sweeps := range []int{1, 8} {
		b.Run(fmt.Sprint("sweeps=", sweeps), func(b *testing.B) {
			m := newMachine(b)
			s := m.serve("--workers", "16")
			m.splitFinely()
			for b.Loop() {
				var ids []string
				for range sweeps {
					ids = append(ids, s.submit(tinyCells(batches/sweeps)))
				}
				for _, id := range ids {
					s.results(id)
				}
			}
			b.ReportMetric(float64(b.N*batches)/b.Elapsed().Seconds(), "batches/s")
		})
	}
}
