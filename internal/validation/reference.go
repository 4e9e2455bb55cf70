// Package validation compares Waggle's numbers with values computed or published
// elsewhere. Its tests run small versions, and cmd/validate the full ones.
package validation

import (
	"embed"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"waggle/internal/design"
)

//go:embed reference/*.json reference/*.csv
var files embed.FS

func load[T any](name string) (cases []T, err error) {
	data, err := files.ReadFile("reference/" + name)
	if err != nil {
		return nil, err
	}
	return cases, json.Unmarshal(data, &cases)
}

// cellCase is how the reference files name a cell.
type cellCase struct {
	Model      string          `json:"model"`
	Parameters json.RawMessage `json:"parameters"`
	Response   json.RawMessage `json:"response"`
}

// spec has the case as its last cell. more holds further keys, each after a comma.
func (c cellCase) spec(more string, args ...any) (*design.Sweep, error) {
	return design.Read(fmt.Appendf(nil, `{"model":%q,"parameters":%s,"responses":[%s],"seed":1%s}`,
		c.Model, c.Parameters, c.Response, fmt.Sprintf(more, args...)))
}

func lastCell(s *design.Sweep) design.Cell { return s.Cell(s.Cells() - 1) }

// describe names the last cell of a spec by the parameters that are not at their defaults.
func describe(s *design.Sweep) string {
	var qualities, parts []string
	for _, c := range s.Columns {
		if c.Parameter.Symbol == "q" {
			qualities = append(qualities, fmt.Sprint(c.Value))
		} else if c.Option <= 1 && (c.Parameter.Required || c.Value != c.Parameter.Default) {
			parts = append(parts, fmt.Sprint(c.Parameter.Symbol, " = ", c.Value))
		}
	}
	return fmt.Sprintf("%s, q = (%s), %s, %s",
		s.Cell(0).Model.Name, strings.Join(qualities, ", "), strings.Join(parts, ", "), lastCell(s).Response.Name())
}

// Comparison is one of our numbers beside an outside one.
type Comparison struct {
	Case, Measure      string
	Ours, OurError     float64
	Theirs, TheirError float64
	Tolerance          float64 // infinite where the outside value is no target
}

// Agrees reports whether the difference is within the tolerance.
func (c Comparison) Agrees() bool { return math.Abs(c.Ours-c.Theirs) <= c.Tolerance }

// Deviation is the difference in combined standard errors.
func (c Comparison) Deviation() float64 {
	if c.Ours == c.Theirs {
		return 0
	}
	return math.Abs(c.Ours-c.Theirs) / math.Hypot(c.OurError, c.TheirError)
}

// standardErrors is the tolerance of a statistical comparison. One in 150,000 fails by chance.
const standardErrors = 4.5

func statistical(name, measure string, ours, ourError, theirs, theirError float64) Comparison {
	return Comparison{
		Case: name, Measure: measure, Ours: ours, OurError: ourError, Theirs: theirs, TheirError: theirError,
		Tolerance: standardErrors * math.Hypot(ourError, theirError),
	}
}
