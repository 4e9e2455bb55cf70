package spec

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// Study is all that a user's text asks for: a Spec for each variant and each number of options, over shared axes.
// A text with no variants has one, without a label.
type Study struct {
	// Spec is the first that is simulated, or else the very first. Its name and its run are those of the study.
	*Spec
	Variants []Variant
	Axes     []Axis // the first changes slowest, and is the list of points if there is one

	written *writtenStudy // nil if the Spec is the whole study, and writes itself
}

// Variant is one of the alternatives that a study compares.
type Variant struct {
	Label string
	Specs []*Spec // one for each number of options, rising. Each has only the axes that it uses
}

// JSON is the spec to store. Load gives the same study back.
func (s *Study) JSON() json.RawMessage {
	if s.written == nil {
		return s.Spec.JSON()
	}
	spec := slices.Clone(s.written.beforeRun)
	if s.Method == Simulation {
		shared := *s.Spec
		shared.Precision = nil // it has only the measures that apply to its variant
		shared.addRun(&spec)
	} else {
		s.addLength(&spec)
	}
	spec = append(spec, s.written.afterRun...)
	return json.RawMessage(spec.String())
}

// origin says where the parts of a study's Spec stand in the user's text.
type origin struct {
	shared, variant node // the variant is not given if the text has none
	label           string
	points          *pointList // nil if the text has none
}

// pointer turns a pointer into the Spec, as if it had been sent alone, into one into the user's text.
func (o *origin) pointer(pointer string) string { return o.pointerAt(0, pointer) }

func (o *origin) pointerAt(point int, pointer string) string {
	path := append(strings.Split(pointer, "/"), "", "")
	section, key := path[1], pointerUnescapes.Replace(path[2])
	switch {
	case section == "vary" && o.points.column(key) != nil:
		return o.points.column(key).pointer(point)
	case section == "vary" && key == "" && o.points != nil && len(o.shared.key("vary").givenKeys()) == 0:
		return "/points"
	case !o.variant.given():
	case section == "parameters":
		if o.variant.key(section).Get(key) != nil || key != "" && !o.shared.key(section).key(key).given() {
			return o.variant.pointer + pointer
		}
	case slices.Contains(replaceableKeys, section) && o.variant.Get(section) != nil:
		return o.variant.pointer + pointer
	}
	return pointer
}

var pointerUnescapes = strings.NewReplacer("~1", "/", "~0", "~")

// naming says which variant a fault is of, unless its pointer does.
func (o *origin) naming(fault Fault) Fault {
	if o.variant.given() && !strings.HasPrefix(fault.Pointer, "/variants/") {
		fault.Detail = fmt.Sprintf("in the variant %q, %s", o.label, fault.Detail)
	}
	return fault
}

// Locate rewrites the Faults of a Spec, which point into it as if it had been sent alone, so that they point into the
// user's text. It leaves any other error as it is.
func (s *Spec) Locate(err error) error { return s.LocateAt(0, err) }

// LocateAt is Locate for the faults of one of the listed points.
func (s *Spec) LocateAt(point int, err error) error {
	faults, areFaults := errors.AsType[Faults](err)
	if !areFaults || s.origin == nil {
		return err
	}
	located := slices.Clone(faults)
	for i := range located {
		located[i].Pointer = s.origin.pointerAt(point, located[i].Pointer)
		located[i] = s.origin.naming(located[i])
	}
	return located
}

// OptionsName is the parameter that gives the number of options.
const OptionsName = "options"

var optionCount = model.Parameter{
	Name: OptionsName, Symbol: "n", Meaning: "the number of options",
	Required: true, Added: true, Integer: true, Min: model.MinOptions, Max: model.MaxOptions,
}

// CountsOptions reports whether the parameter "options" is the number of options, and not one of the user's own.
func (s *Spec) CountsOptions() bool { return s.countsOptions }

// leavesCountOpen reports whether "options" is given, and no list of qualities counts them.
func leavesCountOpen(parameters, vary node) bool {
	return (parameters.key(OptionsName).given() || vary.key(OptionsName).given()) &&
		!parameters.key(model.Quality).is(jsondoc.Array)
}
