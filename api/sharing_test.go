package api_test

import (
	"context"
	"io"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"waggle/api"
	"waggle/internal/testkit/pgtest"
)

// many is more requests than all lanes have slots.
const many = 9

func TestClientsThatDoNotReadHoldUpNobody(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	cell := s.run(smallWith(`"responses":[],"bin_width":0.05`)) + "/cells/0/"
	large := cell + "trajectories?count=50" // more than a socket's buffers take
	var paused []io.Reader
	for range many {
		response, err := http.Get(s.url + large)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }()
		paused = append(paused, response.Body)
	}
	s.get(cell + "distribution?format=svg")
	want := must(io.ReadAll(paused[0]))
	if len(want) < 6<<20 || !strings.HasSuffix(string(want), "]}\n") {
		t.Fatalf("the table has %d bytes", len(want))
	}
	// Nobody was dropped to make room.
	for _, body := range paused[1:] {
		if n, err := io.Copy(io.Discard, body); err != nil || n != int64(len(want)) {
			t.Errorf("%d of %d bytes: %v", n, len(want), err)
		}
	}
}

func TestACheapRequestEndsBeforeTheDearOnesAheadOfIt(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	cheap := s.run(small)
	dear := s.call(202, "POST", "/v1/sweeps",
		`{"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":100000},"responses":[]}`).Get("Location")
	s.call(200, "POST", dear+"/cancel", "")
	ctx, leave := context.WithCancel(t.Context())
	var requests sync.WaitGroup
	var ended atomic.Int32
	for range many {
		requests.Go(func() {
			request := must(http.NewRequestWithContext(ctx, http.MethodGet, s.url+dear+"/cells/0/trajectories?count=256", nil))
			if response, err := http.DefaultClient.Do(request); err == nil {
				ended.Add(1)
				_ = response.Body.Close()
			}
		})
	}
	pgtest.Eventually(t, "dear requests wait for a slot", func() bool { return waitingRequests() >= many-7 })
	s.get(cheap + "/results?format=table")
	s.get(cheap + "/cells/0/distribution")
	if n := ended.Load(); n > 0 {
		t.Errorf("%d dear requests were answered first", n)
	}
	leave()
	requests.Wait()
}

// waitingRequests counts the goroutines that wait for a slot.
func waitingRequests() int {
	stacks := make([]byte, 8<<20)
	return strings.Count(string(stacks[:runtime.Stack(stacks, true)]), "lanes.(*Queue).acquire")
}
