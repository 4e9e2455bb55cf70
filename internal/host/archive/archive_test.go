package archive

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/render"
	"waggle/internal/testkit/sweeptest"
)

// contents are those of a finished sweep with no rows, whose tables end with some error.
func contents(tableErr, confirmErr error) Contents {
	asked := sweeptest.Must(design.Read([]byte(`{"parameters": {"quality": [9, 10], "interdependence": 0.5}}`)))
	results := func(yield func(compute.Result, error) bool) {
		if tableErr != nil {
			yield(compute.Result{}, tableErr)
		}
	}
	return Contents{
		Status: contract.Sweep{
			State: contract.StateSucceeded, Spec: asked.JSON(), EngineVersion: engine.Version, Cells: mostCellsAsText + 1,
		},
		Spec:    bytes.NewReader(asked.JSON()),
		Results: render.Sweep{Spec: asked, Under: func(measure.Rule) compute.Results { return results }},
		Confirm: func() error { return confirmErr },
	}
}

func written(c Contents) (m Manifest, writeErr, readErr error) {
	var file bytes.Buffer
	writeErr = Write(&file, c)
	m, readErr = ReadManifest(bytes.NewReader(file.Bytes()), int64(file.Len()))
	return m, writeErr, readErr
}

func TestAnArchiveWhoseTablesCannotBeTrustedDoesNotOpen(t *testing.T) {
	gone := errors.New("gone")
	for _, c := range []Contents{contents(gone, nil), contents(nil, gone)} {
		if _, writeErr, readErr := written(c); !errors.Is(writeErr, gone) || readErr == nil {
			t.Errorf("writing gives %v, and reading %v", writeErr, readErr)
		}
	}
}

func TestASpecThatIsNowRefusedIsACaution(t *testing.T) {
	c := contents(nil, nil)
	c.Refusal = errors.New("/a\x1b: is\nwrong")
	m, writeErr, readErr := written(c)
	if writeErr != nil || readErr != nil || len(m.Cautions) != 1 || !strings.HasSuffix(m.Cautions[0], "/a : is wrong") {
		t.Errorf("%v, %v, %q", writeErr, readErr, m.Cautions)
	}
}

func TestEveryEngineVersionHasARelease(t *testing.T) {
	for version := 1; version <= engine.Version; version++ {
		if releaseOfEngine[version] == "" {
			t.Errorf("add the last release of engine version %d to releaseOfEngine", version)
		}
	}
}
