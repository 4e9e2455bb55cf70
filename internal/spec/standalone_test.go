package spec_test

import (
	"bytes"
	"strings"
	"testing"

	"waggle/examples"
	"waggle/internal/spec"
)

func TestEveryExampleIsTheSameSweepAsExportedAndAsKept(t *testing.T) {
	for _, example := range examples.All() {
		asked, err := spec.Read(example.Spec)
		if err != nil {
			t.Fatal(err)
		}
		standalone, err := spec.Standalone(asked.JSON(), nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range [][]byte{standalone, spec.AsWritten(example.Spec, asked.JSON())} {
			if again, err := spec.Read(text); err != nil || !bytes.Equal(again.JSON(), asked.JSON()) {
				t.Errorf("%s is another sweep (%v) as %s", example.Name, err, text)
			}
		}
	}
}

func TestPointsTooLongForTheFormAreKeptInTheirStoredForm(t *testing.T) {
	row := `{"interdependence": 0.5},` + strings.Repeat(" ", 2000) + "\n"
	written := []byte(`{"parameters": {"quality": [9, 10]}, /* why */ "points": [` + strings.Repeat(row, 600) + "]}")
	asked, err := spec.Read(written)
	if err != nil {
		t.Fatal(err)
	}
	kept := spec.AsWritten(written, asked.JSON())
	again, err := spec.Read(kept)
	if err != nil || !bytes.Equal(again.JSON(), asked.JSON()) || !bytes.Contains(kept, []byte("why")) || len(kept) > 5000 {
		t.Errorf("%v: %.500s", err, kept)
	}
}
