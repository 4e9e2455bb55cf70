package chart

import (
	"strings"
	"testing"
)

func TestAnAxisOfWholeNumbersHasNoTicksBetweenThem(t *testing.T) {
	for _, c := range []struct {
		least, most float64
		log         bool
		want        string
	}{{2, 4, false, "2 3 4"}, {2, 3, false, "2 3"}, {2, 4, true, "2 3 4"}, {10, 50, false, "10 20 30 40 50"}} {
		values := EmptyExtent()
		values.Include(c.least, c.most)
		var labels []string
		for _, tick := range (Axis{Whole: true, Log: c.log}).scale(values, 0.03).ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}
