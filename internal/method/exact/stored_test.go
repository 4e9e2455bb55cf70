package exact

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"waggle/internal/master"
)

func TestASolutionIsReadAsItWasStoredAndAShortenedOneIsRefused(t *testing.T) {
	var solved result
	solved.PLead, solved.Decision.PQuorum, solved.Observed = make([]float64, 2), make([]float64, 2), make([]master.Moments, 3)
	solved.NotFinite = true
	for i, number := range solved.numbers() {
		*number = 1 / float64(i+3)
	}
	data := solved.encode()
	for length := range data {
		if _, err := decode(data[:length]); !errors.Is(err, ErrUnreadable) {
			t.Errorf("the first %d bytes give %v", length, err)
		}
	}
	solved.badRate = "a rate is negative"
	if read, err := decode(solved.encode()); err != nil || !reflect.DeepEqual(*read, solved) {
		t.Errorf("got %+v, %v, want %+v", read, err, solved)
	}
}

func TestClassesHoldEveryCountOnce(t *testing.T) {
	for size, wantClasses := range map[int]int{1: 2, 2000: 2001, 2001: 1001, 10_000: 2001} {
		classes, counts := inClasses([][]float64{slices.Repeat([]float64{1}, size+1)})[0], 0.0
		for _, held := range classes {
			counts += held
		}
		if len(classes) != wantClasses || counts != float64(size+1) {
			t.Errorf("%d agents have %d classes, which hold %v counts", size, len(classes), counts)
		}
	}
}
