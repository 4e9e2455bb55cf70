//go:build long

package validation

import "testing"

func TestLongErrorBarsAreHonest(t *testing.T) {
	t.Parallel()
	checkErrorBars(t, 200, 2)
}
