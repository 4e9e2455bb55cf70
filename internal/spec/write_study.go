package spec

import (
	"slices"
	"strings"

	"waggle/internal/lib/jsondoc"
)

// writtenStudy is the members of a study's JSON, but for its run.
type writtenStudy struct{ beforeRun, afterRun object }

// write keeps what is shared apart from the variants. With variants, only the defaults of the run are filled in:
// the others differ, and written into each they would hide a shared value that is added later.
func (r *studyReader) write(study *Study) *writtenStudy {
	var spec, vary, points object
	variants := r.root.key("variants")
	asTyped := func(key string) {
		if n := r.root.key(key); n.given() {
			spec.add(key, compact(n))
		}
	}
	spec.add("name", encode(study.Name))
	parameters := membersOf(r.root.key("parameters"))
	if variants.given() {
		asTyped("model")
	} else {
		spec.add("model", study.modelJSON())
		study.addDefaults(&parameters)
	}
	spec.add("parameters", parameters.String())
	for _, a := range study.Axes {
		for _, listed := range a.Listed {
			points.add(listed.Name, encode(listed.Values))
		}
		if a.Listed == nil {
			vary.add(a.Name, a.json())
		}
	}
	if points != nil {
		spec.add("points", r.root.graphs.keepPoints(points.String()))
	}
	spec.add("vary", vary.String())
	sharing := slices.IndexFunc(study.Variants, func(v Variant) bool { return v.Specs[0].origin.variant.Get("space") == nil })
	if sharing >= 0 && study.Variants[sharing].Specs[0].space != nil {
		spec.add("space", study.Variants[sharing].Specs[0].space.written.String())
	}
	if variants.given() {
		asTyped("responses")
	} else if study.hasResponse() {
		spec.add("responses", study.responsesJSON())
	}
	asTyped("observe")
	asTyped("start")
	study.addReach(&spec)
	asTyped("method")
	beforeRun := len(spec)
	if study.Method == Simulation {
		asTyped("precision")
	}
	if variants.given() {
		var list []string
		for _, v := range study.Variants {
			list = append(list, v.json())
		}
		spec.add("variants", "["+strings.Join(list, ",")+"]")
	}
	return &writtenStudy{beforeRun: spec[:beforeRun], afterRun: spec[beforeRun:]}
}

// json keeps the nulls, with which a variant does without something shared.
func (v Variant) json() string {
	s := v.Specs[0]
	var written, parameters object
	written.add("label", encode(v.Label))
	for _, key := range replaceableKeys {
		if n := s.origin.variant.key(key); key == "space" && n.given() {
			written.add(key, s.space.written.String())
		} else if n.Value != nil {
			written.add(key, compact(n))
		}
	}
	if own := s.origin.variant.key("parameters"); own.is(jsondoc.Object) {
		for _, key := range own.Keys {
			parameters.add(key, compact(own.key(key)))
		}
		written.add("parameters", parameters.String())
	}
	return written.String()
}
