//go:build unix

package main

import (
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// This runs docker-compose.yml's commands and health checks without Docker, on loopback.
func TestComposeCommandsWorkTogether(t *testing.T) {
	t.Parallel()
	var compose struct {
		Services map[string]struct {
			Command     []string
			Environment map[string]string
			Healthcheck struct{ Test []string }
		}
	}
	m := newMachine(t)
	m.check(yaml.Unmarshal(must(os.ReadFile("../../docker-compose.yml")), &compose))
	m.env = append(m.env, "WAGGLE_TOKEN=s3cret", "DATABASE_URL="+string(m.sql()))
	for name, service := range compose.Services {
		for key, value := range service.Environment {
			if (strings.Contains(key, "PASSWORD") || strings.Contains(key, "TOKEN")) && !strings.Contains(value, ":?") {
				t.Errorf("%s has a secret or a default for %s", name, key)
			}
		}
	}
	urls := map[string]string{}
	for _, name := range []string{"api", "worker"} {
		service := compose.Services[name]
		line := strings.NewReplacer(":8080", "127.0.0.1:0", "${WAGGLE_WORKERS:-2}", "2").Replace(strings.Join(service.Command, " "))
		urls[name] = m.start("", strings.Fields(line)...).await(`"url":"([^"]+)"`)
		probe := strings.Replace(service.Healthcheck.Test[len(service.Healthcheck.Test)-1], "http://127.0.0.1:8080", urls[name], 1)
		if got := []int{statusOf(http.MethodGet, probe), statusOf(http.MethodGet, urls[name]+"/metrics")}; !slices.Equal(got, []int{http.StatusOK, http.StatusUnauthorized}) {
			t.Errorf("%s: the health check and the metrics give %v", name, got)
		}
	}
	_, progress := m.run(0, small, "run", "-", "--server", urls["api"])
	wantAll(t, progress, "100%")
}
