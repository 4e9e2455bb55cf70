package plot

import (
	"testing"

	"waggle/internal/spec"
)

func TestOnlyASampleThatIsSpreadOverDecadesGetsALogAxis(t *testing.T) {
	for want, values := range map[bool][]float64{false: {0.5, 0.001, 1, 0.25, 0.75}, true: {0.1, 0.001, 10, 0.01, 1}} {
		if got := listedAxis(spec.Axis{Values: values, Log: true}).Log; got != want {
			t.Errorf("%v: logarithmic is %v", values, got)
		}
	}
}
