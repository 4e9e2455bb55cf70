package spec

import "waggle/internal/lib/jsondoc"

const fixedStart, randomStart = "fixed", "random"

func (s *Spec) readStart(n node) {
	switch {
	case !n.given():
	case !n.is(jsondoc.String):
		n.fault(`must be "fixed" or "random"; the starting counts go under a typed model's "states", or in the ` +
			`parameter "initial"`)
	default:
		s.randomStart = n.choice([]string{fixedStart, randomStart}) == 1
	}
}

// addStart leaves out the default, so that an old request keeps its fingerprint.
func (s *Spec) addStart(spec *object) {
	if s.randomStart {
		spec.add("start", encode(randomStart))
	}
}
