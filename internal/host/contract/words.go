package contract

import (
	"encoding/json"
	"fmt"

	"waggle/internal/report/table"
)

// Outline is the little of a spec that decides how its progress is worded.
type Outline struct {
	Seed   json.Number
	Method string
}

// OutlineOf reads a spec that a server wrote, which may be of a later version than this one can check.
func OutlineOf(spec Spec) Outline {
	var outline Outline
	_ = json.Unmarshal(spec, &outline) // what cannot be read stays empty
	return outline
}

// Exact reports whether cells are solved, and so have no realizations to count.
func (o Outline) Exact() bool { return o.Method == "exact" }

// Words gives an estimate in one line.
func (e Estimate) Words() string {
	work := fmt.Sprintf("%s, %.2g events", table.Counted(e.RealizationsTotal, "realization"), e.Events)
	if OutlineOf(e.Spec).Exact() {
		work = "solved exactly"
	}
	return fmt.Sprintf("%s, %s: roughly %s of one core", table.Counted(e.Cells, "cell"), work, table.Duration(e.CoreSeconds))
}
