package spec_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"waggle/internal/spec"
)

func specOnGraph(keys string) []byte {
	return []byte(`{"parameters":{"quality":[9,10],"interdependence":0.6},"seed":1,"space":{"type":"graph",` + keys + `}}`)
}

func TestFaultsOfAGraphNameTheirPlace(t *testing.T) {
	digest := `"digest":"` + strings.Repeat("0", 64) + `"`
	for keys, want := range map[string]string{
		`"links":[[0,1],[2]]`:                               "/space/links/1: must be two agents",
		`"links":[[0,null]]`:                                "/space/links/0: each end must be an agent's number or name",
		`"links":[["a","b\n"]]`:                             "/space/links/0: the name",
		`"links":[[0,5]],"agents":3`:                        `/space/links/0: names "5", who is not under "agents"`,
		`"links":[[0,1]],"agents":[0,1,1.0]`:                "/space/agents/2: repeats the agent",
		`"links":[[0,1]],"agents":2000001`:                  "/space/agents: must be from 2 to 2",
		`"links":"/etc/hostname"`:                           "a server opens no file",
		`"links":[[0,1]],"place":{"U":["x"]}`:               `"x" is no agent of the graph`,
		`"digest":"9f2c"`:                                   "/space/digest: must be 64 hexadecimal digits",
		digest:                                              "/space/digest: names a graph that is not stored here",
		digest + `,"links":[[0,1]]`:                         `remove it, or remove "links"`,
		`"links":[[` + strings.Repeat("[0,1],", 500) + `]]`: "/space/links/0: is far too large",
		`"links":[[0,1]],"place":{"U":[` + strings.Repeat("0,", 120_000) + `]}`: "more than 120000 values",
	} {
		if _, err := spec.Read(specOnGraph(keys)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.60s gives %v, want %s", keys, err, want)
		}
	}
	outage := errors.New("outage")
	if _, err := spec.ReadWith(specOnGraph(digest), func(string) (*spec.Graph, error) { return nil, outage }); !errors.Is(err, outage) {
		t.Errorf("a library that fails gives %v", err)
	}
}

func TestALargeGraphHasOneDigestInAnyOrderAndSpelling(t *testing.T) {
	var forwards, backwards []string
	for i := range 3000 {
		forwards = append(forwards, fmt.Sprintf("[%d,%d]", i, i+1))
		backwards = append(backwards, fmt.Sprintf(`["%d",%d.0]`, 3000-i, 2999-i))
	}
	written := func(links []string, more string) string {
		s, err := spec.Read(specOnGraph(`"place":{"U":[2999,7]},"links":[` + strings.Join(links, ",") + "]" + more))
		if err != nil {
			t.Fatal(err)
		}
		library := func(string) (*spec.Graph, error) { return spec.DecodeGraph(s.Graphs[0].Encoded) }
		if loaded, err := spec.LoadWith(s.JSON(), s.Engine, library); err != nil || string(loaded.JSON()) != string(s.JSON()) {
			t.Fatalf("%s is not loaded as it was: %v", s.JSON(), err)
		}
		return string(s.JSON())
	}
	want := written(forwards, "")
	if got := written(backwards, `,"directed":false,"agents":3001`); got != want || !strings.Contains(got, `"digest"`) {
		t.Errorf("got %s, want %s", got, want)
	}
	if written(forwards, `,"directed":true`) == want || written(forwards, `,"agents":3002`) == want {
		t.Error("another graph has the same digest")
	}
}
