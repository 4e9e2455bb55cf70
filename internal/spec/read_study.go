package spec

import (
	"fmt"
	"maps"
	"slices"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// A study is read by composing, for each variant and number of options, the document that would ask for it alone, and
// reading that as any other. What such a document turns out to have no use for is taken out, and it is read again.

const (
	maxVariants = 32
	// maxStudyOperations bounds the memory of all the models of a study together.
	maxStudyOperations = 4_000_000
)

// replaceableKeys are those of a spec that a variant may give anew, beside single parameters.
var replaceableKeys = []string{"model", "space", "method", "start", "responses"}

// studyReader holds what the readings of one study's Specs share.
type studyReader struct {
	root    node
	version int
	points  *pointList

	specs, operations int
	// found has the faults of each variant, with pointers into the user's text.
	found []Faults
	// ignored has, for each shared pointer, a fault from each Spec that has no use for it.
	ignored map[string]Faults
}

// readStudy is of use only if it leaves no fault in the root.
func readStudy(root node, version int) *Study {
	vary := root.key("vary")
	variesCount := vary.key(OptionsName).given() && leavesCountOpen(root.key("parameters"), vary)
	if !root.key("variants").given() && !root.key("points").given() && !variesCount {
		s := readSpec(root, version, 0)
		study := &Study{Spec: s, Variants: []Variant{{Specs: []*Spec{s}}}, Axes: s.Axes}
		if len(root.faults) == 0 {
			study.expandAxes(root)
		}
		return study
	}
	faults := len(root.faults)
	r := &studyReader{root: root, version: version, points: readPointList(root.key("points")), ignored: map[string]Faults{}}
	origins := r.readOrigins()
	if len(root.faults) > faults {
		return nil
	}
	study := &Study{}
	for _, o := range origins {
		study.Variants = append(study.Variants, r.readVariant(o))
		if r.operations > maxStudyOperations {
			root.fault("the models of all variants and numbers of options have over %d terms together; ask for fewer",
				maxStudyOperations)
			return nil
		}
	}
	if r.report(origins); len(root.faults) > 0 {
		return nil
	}
	r.gather(study)
	if study.expandAxes(root); len(root.faults) == 0 {
		study.written = r.write(study)
	}
	root.Delete("points") // the Specs keep the document, and this may be nearly all of it
	return study
}

// readOrigins checks the list of variants, and the shared parts that composing takes apart.
func (r *studyReader) readOrigins() (origins []*origin) {
	for _, key := range []string{"parameters", "vary"} {
		checkSection(r.root.key(key))
	}
	for _, key := range r.root.key("vary").givenKeys() {
		if r.points.column(key) != nil {
			r.root.key("vary").key(key).fault(`is also under "points"; give it in one of the two`)
		}
	}
	list := r.root.key("variants")
	if !list.given() {
		return []*origin{{shared: r.root, variant: list, points: r.points}}
	}
	if !list.is(jsondoc.Array) || len(list.Items) == 0 || len(list.Items) > maxVariants {
		list.fault(`must be a list of 1 to %d variants, such as [{"label": "plain"}, {"label": "noisy", "parameters": {…}}]`,
			maxVariants)
		return nil
	}
	for _, n := range list.items() {
		if n.keys(slices.Concat([]string{"label", "parameters"}, replaceableKeys), whyNotInVariant); !n.is(jsondoc.Object) {
			continue
		}
		checkSection(n.key("parameters"))
		faults := len(n.faults)
		o := &origin{shared: r.root, variant: n, label: n.key("label").text(maxLabelLength), points: r.points}
		switch {
		case len(n.faults) > faults:
		case o.label == "":
			n.key("label").fault("is required: it names the variant in tables and figures")
		case slices.ContainsFunc(origins, func(other *origin) bool { return other.label == o.label }):
			n.key("label").fault("%q already names another variant", o.label)
		}
		origins = append(origins, o)
	}
	return origins
}

// checkSection checks that parameters or axes are an object, with no key twice.
func checkSection(n node) {
	switch {
	case !n.given() || !n.expect(jsondoc.Object):
	case len(n.Keys) > maxDeclarations:
		n.fault("has %d names, and the limit is %d", len(n.Keys), maxDeclarations)
	default:
		n.keys(n.Keys, nil)
	}
}

func whyNotInVariant(key string) string {
	if slices.Contains(topKeys, key) && key != "name" {
		return "is shared by all variants; put it at the top level of the spec"
	} else if name := parameterMeant(key); name != "" {
		return fmt.Sprintf(`is a parameter; put %q under the variant's "parameters"`, name)
	}
	return ""
}

// readVariant reads a Spec for each number of options, and keeps the faults of the first that has some.
func (r *studyReader) readVariant(o *origin) Variant {
	v := Variant{Label: o.label}
	var found Faults
	for i, options := range r.optionCounts(o) {
		if r.operations > maxStudyOperations {
			break
		}
		s, faults := r.readAlone(o, options)
		if v.Specs = append(v.Specs, s); found == nil {
			for _, fault := range faults {
				if i > 0 {
					fault.Detail = fmt.Sprintf("with %d options, %s", options, fault.Detail)
				}
				found = append(found, fault)
			}
		}
	}
	r.found = append(r.found, found)
	return v
}

// optionCounts lists the values that an axis gives a variant's number of options, or else only 0.
func (r *studyReader) optionCounts(o *origin) []int {
	document, _ := o.compose()
	alone := r.rootOf(document) // its faults are found again when the variant is read
	axis := alone.key("vary").key(OptionsName)
	var values []float64
	switch {
	case !axis.given() || !leavesCountOpen(alone.key("parameters"), alone.key("vary")):
		return []int{0}
	case r.points.column(OptionsName) != nil:
		values = r.points.column(OptionsName).values
	case axis.is(jsondoc.Object):
		if span := readSpan(axis, optionCount); len(alone.faults) == 0 {
			values = span.values()
		}
	default:
		values = readList(axis, optionCount)
	}
	counts := map[int]bool{}
	for _, x := range values {
		if unmet(optionCount, x) == "" {
			counts[int(x)] = true
		}
	}
	if len(counts) == 0 {
		return []int{model.MaxOptions}
	}
	return slices.Sorted(maps.Keys(counts))
}

func (r *studyReader) rootOf(document *jsondoc.Value) node {
	own := *r.root.reading
	own.faults, own.idle = nil, nil
	return node{Value: document, reading: &own}
}

// readAlone reads one variant with one number of options.
func (r *studyReader) readAlone(o *origin, options int) (s *Spec, faults Faults) {
	r.specs++
	ignore := func(fault Fault) {
		fault.Pointer = o.pointer(fault.Pointer)
		r.ignored[fault.Pointer] = append(r.ignored[fault.Pointer], fault)
	}
	document, replaced := o.compose()
	for _, pointer := range replaced {
		r.ignored[pointer] = append(r.ignored[pointer], Fault{Pointer: pointer, Detail: "has no effect, because every " +
			"variant that could use it gives its own value; remove it here, or from a variant"})
	}
	for again := true; again; {
		alone := r.rootOf(document)
		alone.spacePointer = o.pointer("/space")
		s, again = readSpec(alone, r.version, options), false
		for _, idle := range alone.idle {
			if o.remove(document, idle.Pointer) {
				ignore(idle)
				again = true
			}
		}
		faults = alone.faults
	}
	faults.sortTransitions()
	for i := range faults {
		faults[i].Pointer = o.pointer(faults[i].Pointer)
	}
	if s.origin = o; s.template != nil {
		r.operations += s.template.Operations()
	}
	return s, append(faults, r.points.bind(s)...)
}

// report gives the root each fault once. One that only some variants have names the first of them.
func (r *studyReader) report(origins []*origin) {
	report := func(fault Fault) { r.root.report(model.Fault(fault)) }
	for _, pointer := range slices.Sorted(maps.Keys(r.ignored)) {
		if faults := r.ignored[pointer]; len(faults) == r.specs {
			fault := faults[0]
			if r.root.key("variants").given() {
				fault.Detail = "is used by no variant: it " + fault.Detail
			}
			report(fault)
		}
	}
	seen := map[Fault]bool{}
	for i, faults := range r.found {
		for _, fault := range faults {
			switch {
			case seen[fault]:
			case slices.ContainsFunc(r.found, func(other Faults) bool { return !slices.Contains(other, fault) }):
				report(origins[i].naming(fault))
			default:
				report(fault)
			}
			seen[fault] = true
		}
	}
}

// specs lists those of all variants.
func (s *Study) specs() (all []*Spec) {
	for _, v := range s.Variants {
		all = append(all, v.Specs...)
	}
	return all
}

// gather gives a study what its Specs share: the run, with one seed, and the axes.
func (r *studyReader) gather(study *Study) {
	specs := study.specs()
	study.Spec = specs[max(0, slices.IndexFunc(specs, func(s *Spec) bool { return s.Method == Simulation }))]
	axes, columns := map[string]Axis{}, map[string]bool{}
	for _, s := range specs {
		if s.Method == Simulation {
			s.Seed = study.Seed
		}
		for _, a := range s.Axes {
			if _, known := axes[a.Name]; !known {
				a.Columns = nil
				axes[a.Name] = a
			}
		}
		for _, c := range s.Columns {
			columns[c.Name] = true
		}
	}
	if r.points != nil {
		list := Axis{Name: "points", Symbol: "point", Values: make([]float64, r.points.length)}
		for point := range list.Values {
			list.Values[point] = float64(point)
		}
		for _, c := range r.points.columns {
			list.Listed = append(list.Listed, axes[c.name])
		}
		study.Axes = append(study.Axes, list)
	}
	for _, key := range r.root.key("vary").givenKeys() {
		study.Axes = append(study.Axes, axes[key])
	}
	for _, s := range specs {
		if state := slices.IndexFunc(s.template.States, func(name string) bool { return columns[name] }); state >= 0 &&
			s.isTyped() && !r.root.stored {
			r.root.report(model.Fault{
				Pointer: s.origin.pointer(s.template.StatePointers[state]),
				Detail:  s.template.States[state] + " is already the column of another variant's parameter; choose another name",
			})
		}
	}
}

// expandAxes lists the values of the ranges, once it is known that there are not too many.
func (s *Study) expandAxes(root node) {
	curves := 0
	for _, v := range s.Variants {
		curves += len(v.Specs[0].Responses)
	}
	cells := float64(curves)
	for _, a := range s.Axes {
		if a.span != nil {
			cells *= a.span.length
		} else {
			cells *= float64(len(a.Values))
		}
	}
	if cells > maxCells {
		culprit, whose := root.key("vary"), ""
		if len(culprit.givenKeys()) == 0 {
			culprit = root.key("points")
		}
		if len(s.Variants) > 1 {
			whose = " of all variants"
		}
		culprit.fault("gives %s cells with the %d responses%s, and the limit is %d", format(cells), curves, whose, maxCells)
		return
	}
	for i, a := range s.Axes {
		if a.span != nil {
			s.Axes[i].Values = a.span.values()
		}
	}
	for _, one := range s.specs() {
		for i, a := range one.Axes {
			if a.span != nil {
				one.Axes[i].Values = s.Axes[slices.IndexFunc(s.Axes, func(shared Axis) bool {
					return shared.Name == a.Name && shared.Listed == nil
				})].Values
			}
		}
	}
}
