package api_test

import (
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"waggle"
	"waggle/api"
	"waggle/internal/host/contract"
)

func TestEveryRouteRefusesNearMissesAndIgnoresTheRest(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	s.call(400, "POST", "/v1/sweeps?dryrun=true", small)
	if stored := s.db.Int(t, `SELECT count(*) FROM sweeps`); stored > 0 {
		t.Fatal("a misspelt dry run started the sweep")
	}
	sweep := s.call(202, "POST", "/v1/sweeps?utm_source=mail", small).Get("Location")
	s.get(sweep + "/results?t=1&done=5&wait=3")
	s.call(400, "HEAD", sweep+"/results/?settle=band", "")
	fill := strings.NewReplacer("/v1/sweeps/{id}", sweep, "{cell}", "0", "{name}", "les")
	for pattern, item := range must(openapi3.NewLoader().LoadFromData(waggle.OpenAPI)).Paths.Map() {
		for method, operation := range item.Operations() {
			for _, p := range operation.Parameters {
				if p.Value.In != "query" {
					continue
				}
				refused := s.call(400, method, fill.Replace(pattern)+"?"+strings.ToUpper(p.Value.Name)+"=1", small)
				if detail := as[contract.Problem](refused).Detail; !strings.HasSuffix(detail, `mean "`+p.Value.Name+`"?`) {
					t.Errorf("%s %s: %s", method, pattern, detail)
				}
			}
		}
	}
}
