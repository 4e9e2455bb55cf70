package api_test

import (
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"waggle"
	"waggle/api"
	"waggle/internal/host/contract"
	"waggle/internal/host/service"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const (
	small   = `{"parameters":{"quality":[9,10],"swarm_size":100},"vary":{"interdependence":[0.5,0.7]},"t_max":100,"realizations":200,"seed":1}`
	endless = `{"parameters":{"quality":[9,10],"interdependence":0.6},"realizations":1e7}`
)

func smallWith(keys string) string { return "{" + keys + "," + small[1:] }

var contractRoutes = sync.OnceValue(func() routers.Router {
	return must(legacy.NewRouter(must(openapi3.NewLoader().LoadFromData(waggle.OpenAPI))))
})

// site is a running service.
type site struct {
	*testing.T
	url string
	db  pgtest.Database
	log *lockedLog
}

type lockedLog struct {
	sync.Mutex
	text string
}

func (l *lockedLog) Write(data []byte) (int, error) {
	l.Lock()
	defer l.Unlock()
	l.text += string(data)
	return len(data), nil
}

func (l *lockedLog) String() string {
	l.Lock()
	defer l.Unlock()
	return l.text
}

func newSite(t *testing.T, workers int, access api.Access) site {
	t.Parallel()
	return serve(t, pgtest.New(t), workers, access)
}

func serve(t *testing.T, db pgtest.Database, workers int, access api.Access) site {
	listener, log := must(net.Listen("tcp", "127.0.0.1:0")), new(lockedLog)
	running := must(service.Start(t.Context(), service.Config{
		DatabaseURL: string(db), Workers: workers, Kernel: mixed.Kernels()[0], Listener: listener, Access: access,
		Logger: slog.New(slog.NewJSONHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug})),
	}))
	t.Cleanup(func() {
		if err := running.Stop(context.Background()); err != nil {
			t.Error(err)
		}
	})
	return site{t, "http://" + listener.Addr().String(), db, log}
}

type answer struct {
	http.Header
	body string
}

// call expects a status, and checks the answer against the contract. Headers come as names and values.
func (s site) call(status int, method, path, body string, headers ...string) answer {
	s.Helper()
	request := must(http.NewRequest(method, s.url+path, strings.NewReader(body)))
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		s.Fatal(err)
	}
	data := must(io.ReadAll(response.Body))
	if response.Body.Close() != nil || response.StatusCode != status {
		s.Fatalf("%s %s: status %d, want %d: %.500s", method, path, response.StatusCode, status, data)
	}
	routed := must(http.NewRequest(method, path, nil))
	if route, parameters, err := contractRoutes().FindRoute(routed); err == nil {
		input := &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{Request: routed, Route: route, PathParams: parameters},
			Status:                 status, Header: response.Header, Options: &openapi3filter.Options{IncludeResponseStatus: true},
		}
		if err := openapi3filter.ValidateResponse(s.Context(), input.SetBodyBytes(data)); err != nil {
			s.Fatalf("%s %s breaks the contract: %.1000v", method, path, err)
		}
	} else if strings.HasPrefix(path, "/v1/") && status < 400 {
		s.Fatalf("%s %s is not in the contract: %v", method, path, err)
	}
	return answer{response.Header, string(data)}
}

func (s site) get(path string) answer {
	s.Helper()
	return s.call(200, "GET", path, "")
}

func as[T any](a answer) T {
	value := new(T)
	return *must(value, json.Unmarshal([]byte(a.body), value))
}

type rows struct {
	State   string
	Columns []string
	Rows    []map[string]any
}

// run returns the path of a sweep that has succeeded.
func (s site) run(spec string) string {
	s.Helper()
	path := s.call(202, "POST", "/v1/sweeps", spec).Get("Location")
	if status := as[contract.Sweep](s.get(path + "?wait=120")); status.State != contract.StateSucceeded {
		s.Fatalf("%+v", status)
	}
	return path
}
