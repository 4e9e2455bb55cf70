package pointfile_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"waggle/internal/lib/pointfile"
)

func TestTheSameTableAsProgramsSaveIt(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("λ\td\r\n1,25\t-3\r\n1000\t0,5\r\n")
	for name, text := range map[string]string{
		"plain":             "λ,d\n1.25,-3\n1000,.5",
		"Excel's UTF-8":     "\ufeffλ,d,,\r\n1.25,-3,,\r\n,,,\r\n1.00E+03,0.5,,\r\n",
		"Excel's Unicode":   utf16,
		"an old Mac's":      "λ,d\r1.25,−3\r1000,0.5\r",
		"German":            "λ;d\n1,250;-3\n1000;0,5\n",
		"Swiss":             "λ;d\n1.250;-3\n1000;0.5\n",
		"quoted commas":     "\"λ\", \"d\"\n\"1,25\",-3\n1000,\"0,5\"\n",
		"declared":          "sep=|\nλ|d\n1.25|-3\n1000|0.5\n",
		"away from corner":  ";;\n\n;λ;d\n;1,25;-3\n;1000;0,5\n",
		"pandas":            ",λ,d\n0,1.25,-3\n1,1000.0,0.5\n",
		"pandas with tabs":  "\tλ\td\n0\t1.25\t-3\n1\t1000.0\t0.5\n",
		"pandas, once more": "Unnamed: 0,λ,d\n0,1.25,-3\n1,1000.0,0.5\n",
		"R":                 "\"\",\"λ\",\"d\"\n\"1\",1.25,-3\n\"2\",1000,0.5\n",
		"numpy":             "# drawn at random\n# λ d\n1.250e+00 -3.0e+00\n1.0e+03  5.0e-01\n",
	} {
		file, err := pointfile.Read(strings.NewReader(text))
		if got := string(file.JSON()); err != nil || got != `{"λ":[1.25,1000],"d":[-3,0.5]}` {
			t.Errorf("%s: %s, %v", name, got, err)
		}
		if leavesOut := strings.HasPrefix(name, "pandas") || name == "R"; leavesOut != (len(file.Notes) == 1) {
			t.Errorf("%s has the notes %q", name, file.Notes)
		}
	}
}

func TestWhatIsWrongOrAmbiguousIsRefusedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                        "it is empty",
		"v,d\n":                   "no points",
		"PK\x03\x04":              "workbook",
		`[{"v": 1}]`:              "it is JSON",
		"1,2\n3,4":                `line 1: "1" is a number`,
		"# \n1,2\n3,4":            `line 2: "1" is a number`,
		"v,d;e\n1,2;3":            "line 1: it has both",
		"v,v\n1,2":                "line 1: two columns",
		"v,d\n\n1,5,2,5":          "line 3: column 3 has \"2\" and no name",
		"v,,d\n1,2,3":             "line 2: column 2",
		"v,d\n1,2\n3":             `line 3: "d" has no value`,
		"v,d\n1,NaN":              `line 2: "d" is "NaN", which is no number`,
		"v,d\n1,2\n#N/A,2":        `line 3: "v" is "#N/A"`,
		"v,d\n1,1e999":            "too large",
		"v,d\n1,5%":               "percentage",
		"v,d\n1,\"[9, 10]\"":      "quality_1",
		"v,d\n1,\"2\n3,4":         "line 2: a quote",
		"v;d\n1.234,5;2":          "between its thousands",
		"v;d\n1.000;2\n3;0,5":     `line 3: "d" is "0,5", but line 2 has "1.000"`,
		"v;d\n1;2\n1.000;2":       "line 3: \"1.000\" may be a decimal",
		"v,d\n\"1,000\",2":        "write 1,0000 for the one, or 1000 for the other",
		"sep=\t\nv\td\n1,000\t2":  "line 3: \"1,000\" may be",
		"swarm_size\n500\n1,000,": "no number",
	} {
		if _, err := pointfile.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestWrittenPointsAreReadToTheBit(t *testing.T) {
	both := pointfile.Points{{"z", []float64{1.125, 2.375}}, {"a", []float64{math.Pi, 5e-324}}}
	for _, want := range []pointfile.Points{both, both[:1]} {
		var text strings.Builder
		points, err := pointfile.FromJSON(want.JSON())
		if err != nil || points.WriteCSV(&text) != nil {
			t.Fatal(err)
		}
		if got, err := pointfile.Read(strings.NewReader(text.String())); err != nil || !reflect.DeepEqual(got.Points, want) {
			t.Errorf("%s gives %v, %v", &text, got, err)
		}
	}
}
