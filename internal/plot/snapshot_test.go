package plot

import (
	"math"
	"testing"

	"waggle/internal/chart"
)

func TestLinksWrapAroundATorus(t *testing.T) {
	for _, c := range []struct {
		from, to chart.XY
		parts    int
		length   float64
	}{
		{chart.XY{X: -1}, chart.XY{X: 2, Y: 4}, 1, 5},
		{chart.XY{X: 4}, chart.XY{X: -3, Y: 4}, 2, 5},
		{chart.XY{X: 4, Y: -2}, chart.XY{X: -3, Y: 4}, 3, 5},
	} {
		links, length := appendLink(nil, c.from, c.to, 10), 0.0
		for _, l := range links {
			length += math.Hypot(l.To.X-l.From.X, l.To.Y-l.From.Y)
			if max(math.Abs(l.From.X), math.Abs(l.From.Y), math.Abs(l.To.X), math.Abs(l.To.Y)) > 5+1e-9 {
				t.Errorf("%v leaves the floor", l)
			}
		}
		if len(links) != c.parts || math.Abs(length-c.length) > 1e-9 {
			t.Errorf("from %v to %v is %v, of length %v", c.from, c.to, links, length)
		}
	}
}
