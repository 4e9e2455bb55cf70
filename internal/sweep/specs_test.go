package sweep_test

import (
	"testing"

	"waggle/internal/spec"
)

const pair = `"parameters":{"quality":[9,10],"interdependence":0.3}`

func specOf(t testing.TB, keys string) *spec.Spec {
	t.Helper()
	s, err := spec.Read([]byte("{" + keys + "}"))
	if err != nil {
		t.Fatalf("%s: %v", keys, err)
	}
	return s
}
