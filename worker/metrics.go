package worker

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

type metrics struct {
	batchSeconds                 prometheus.Histogram
	events, failures, recoveries prometheus.Counter
}

func newMetrics(registry prometheus.Registerer) metrics {
	factory := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return factory.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	return metrics{
		batchSeconds: factory.NewHistogram(prometheus.HistogramOpts{
			Name:    "waggle_batch_seconds",
			Help:    "Time to load, compute and store a batch.",
			Buckets: prometheus.ExponentialBuckets(0.01, 2, 16),
		}),
		events:     counter("waggle_events_total", "Gillespie events simulated by this process."),
		failures:   counter("waggle_batch_failures_total", "Attempts at a batch that failed."),
		recoveries: counter("waggle_batch_recoveries_total", "Batches that this process found lost and queued again."),
	}
}
