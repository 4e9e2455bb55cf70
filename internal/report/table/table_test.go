package table

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func tableOf(rows []Row, last error) Table {
	return Table{Columns: []string{"a", "b", "c"}, Fields: []Field{NewField("state", "ok")}, Rows: func(yield func(Row, error) bool) {
		for _, row := range rows {
			yield(row, nil)
		}
		if last != nil {
			yield(nil, last)
		}
	}}
}

var rows = []Row{
	{Number(1e7), Text(`=HYPERLINK("x")`), List([]string{"p", "q"})},
	{Number(math.NaN()), Text("a,<b>"), List(nil)},
	{Number(-1e-9), Bool(true), Number(math.Inf(1))},
}

func TestJSONAndCSV(t *testing.T) {
	var json, csv strings.Builder
	if err := errors.Join(tableOf(rows, nil).WriteJSON(&json), tableOf(rows, nil).WriteCSV(&csv)); err != nil {
		t.Fatal(err)
	}
	if want := `{"columns":["a","b","c"],"state":"ok","rows":[
{"a":10000000,"b":"=HYPERLINK(\"x\")","c":["p","q"]},
{"a":null,"b":"a,\u003cb\u003e","c":[]},
{"a":-1e-09,"b":true,"c":null}
]}
`; json.String() != want {
		t.Errorf("JSON is %s", &json)
	}
	if want := "a,b,c\n10000000,\"'=HYPERLINK(\"\"x\"\")\",p;q\n,\"a,<b>\",\n-1e-09,true,\n"; csv.String() != want {
		t.Errorf("CSV is %s", &csv)
	}
}

func TestAnEarlyErrorWritesNothing(t *testing.T) {
	var out strings.Builder
	broken := tableOf(rows, errors.ErrUnsupported)
	if broken.WriteJSON(&out) == nil || broken.WriteCSV(&out) == nil || out.Len() > 0 {
		t.Errorf("wrote %q", &out)
	}
}

func TestWordsForNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{WithError(5.2249, 0.1234), "5.22 ± 0.12"},
		{WithError(1.23456, 0.0999), "1.23 ± 0.10"},
		{WithError(1234.5678, 123), "1235 ± 123"},
		{WithError(1, 0), "1"},
		{WithError(0.123456, math.NaN()), "0.123456"},
		{WithError(math.NaN(), math.NaN()), "–"},
		{Grouped(999), "999"},
		{Grouped(1234567), "1,234,567"},
		{Counted(0, "cell"), "0 cells"},
		{Counted(1, "cell"), "1 cell"},
		{Counted(int64(1200), "cell"), "1,200 cells"},
		{Duration(0.2), "1 s"},
		{Duration(7200), "2.0 h"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
