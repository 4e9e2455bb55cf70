package service_test

import (
	"log/slog"
	"net"
	"net/http"
	"testing"

	"waggle/internal/host/localpg"
	"waggle/internal/host/service"
	"waggle/internal/testkit/sweeptest"
)

func TestAMonitorServesOnlyHealthAndMetricsUntilItIsStopped(t *testing.T) {
	listener := sweeptest.Must(net.Listen("tcp", "127.0.0.1:0"))
	address := "http://" + listener.Addr().String()
	running := sweeptest.Must(service.Start(t.Context(), service.Config{
		Private: localpg.Config{Dir: t.TempDir()}, Listener: listener, MonitorOnly: true, Logger: slog.New(slog.DiscardHandler),
	}))
	status := func(path string) int {
		response, err := http.Get(address + path)
		if err != nil {
			return 0
		}
		return sweeptest.Must(response.StatusCode, response.Body.Close())
	}
	for path, want := range map[string]int{"/healthz": 200, "/readyz": 200, "/metrics": 200, "/v1/sweeps": 404} {
		if got := status(path); got != want {
			t.Errorf("%s gives %d, want %d", path, got, want)
		}
	}
	if err := running.Stop(t.Context()); err != nil || status("/healthz") != 0 {
		t.Errorf("it still answers, or stops with %v", err)
	}
}
