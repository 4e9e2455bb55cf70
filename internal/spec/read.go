package spec

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"waggle/internal/engine"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// The limits of a spec. Those on its cost are in packages schedule and method.
const (
	MaxBytes       = 1 << 20
	maxValues      = 120_000
	maxCells       = 1_000_000
	maxResponses   = 64
	maxPoints      = 1000 // of a piecewise response
	maxNameLength  = 200
	maxLabelLength = 80
	smallestNumber = 1e-100 // products of a few such numbers do not underflow
)

var (
	realizations = model.Parameter{Default: 1000, Min: 1, Max: 1e9, Integer: true}
	tMax         = model.Parameter{Default: 500, Min: ShortestTime, Max: LongestTime}
	binWidth     = model.Parameter{Default: 1, Min: ShortestTime, Max: LongestTime}
	plateau      = model.Parameter{Default: 0.2, Min: 1e-9, Max: 1}
	band         = model.Parameter{Default: 0.1, Min: 1e-9, Max: 1}
)

var topKeys = []string{
	"name", "model", "parameters", "vary", "points", "variants", "responses", "space",
	"realizations", "t_max", "bin_width", "plateau", "band", "seed", "precision", "observe",
	"start", "reach", "until", "method",
}

// Read checks a spec, and draws a seed if it has none. Its error is Faults or a *jsondoc.SyntaxError.
func Read(data []byte) (*Study, error) { return ReadWith(data, nil) }

// ReadWith is Read for a spec that may name stored graphs. It also passes on an error of the library.
func ReadWith(data []byte, library Library) (*Study, error) {
	graphs := &ownGraphs{library: library}
	s, root, err := read(data, engine.Version, false, graphs)
	if err != nil {
		return nil, err
	}
	if operations, _ := s.CheckingWork(); operations == 0 { // else package design checks each cell
		s.checkInitial(root)
	}
	if len(root.faults) > 0 {
		return nil, root.faults
	}
	if root.tidied && s.written == nil {
		s.unrounded, _, _ = read(data, 1, false, graphs) // nil if engine 1 refuses it
	}
	return s, nil
}

// Load reads what JSON wrote under an engine version. Its defaults may have made it larger than Read allows, and its
// cells have been checked. It must accept whatever an earlier release stored.
func Load(stored []byte, version int) (*Study, error) { return LoadWith(stored, version, nil) }

// LoadWith is Load for a spec that may name stored graphs.
func LoadWith(stored []byte, version int, library Library) (*Study, error) {
	s, _, err := read(stored, version, true, &ownGraphs{library: library})
	return s, err
}

func read(data []byte, version int, stored bool, graphs *ownGraphs) (*Study, node, error) {
	room := maxValues
	if stored {
		room = math.MaxInt
	}
	document, _, err := jsondoc.ParseExcept(data, room, isLongList)
	root := node{Value: document, reading: &reading{stored: stored, verbatim: engine.RulesOf(version).VerbatimNumbers}}
	root.graphs = graphs
	switch {
	case errors.Is(err, jsondoc.ErrTooManyValues):
		return nil, root, Refuse("", "the spec holds more than %d values; write long axes as ranges", maxValues)
	case err != nil:
		return nil, root, err
	case document.Kind != jsondoc.Object:
		return nil, root, Refuse("", "a spec must be an object, not %s", document.Kind)
	}
	root.keys(topKeys, whyNotAtTop)
	s := readStudy(root, version)
	if graphs.failure != nil {
		return nil, root, graphs.failure
	}
	if len(root.faults) > 0 {
		root.faults.sortTransitions()
		return nil, root, root.faults
	}
	s.Graphs = graphs.all
	return s, root, nil
}

// readSpec reads a document with no variants and no list of points. options is the number of options if an axis gives
// that, and else 0.
func readSpec(root node, version, options int) *Spec {
	s := &Spec{Run: Run{Engine: version}, Name: root.key("name").text(maxNameLength), Options: options}
	if s.readModel(root) {
		space := root.key("space")
		space.pointer = cmp.Or(root.spacePointer, space.pointer)
		s.readSpace(space)
		s.parseLength(root)
		counted := s.readParameters(root)
		if counted { // indexes mean nothing without the number of options
			s.expandModel(root)
			s.expandLength(root)
		}
	}
	s.readResponses(root.key("responses"), root.key("vary"))
	s.readStart(root.key("start"))
	s.readMethod(root)
	s.readRun(root)
	return s
}

func whyNotAtTop(key string) string {
	if name := parameterMeant(key); name != "" {
		return "is a parameter; put " + strconv.Quote(name) + ` under "parameters" or "vary"`
	}
	if slices.Contains(modelKeys, key) {
		return `is part of a typed model; put it under "model"`
	}
	return ""
}

func (s *Spec) readRun(root node) {
	if n := root.key("realizations").numberOr(realizations); !math.IsNaN(n) {
		s.Realizations = int(n)
	}
	s.readLength(root)
	s.Plateau, s.Band = root.key("plateau").numberOr(plateau), root.key("band").numberOr(band)
	s.readUntil(root.key("until"))
	s.observeStates(root)
	s.readPrecision(root.key("precision"))
	s.readSeed(root.key("seed"))
	if s.Method == Exact {
		s.forgetRun()
	}
}

func (s *Spec) readSeed(n node) {
	if !n.given() {
		s.Seed, s.seedDrawn = rand.Uint64N(1<<53), true
		return
	}
	if !n.expect(jsondoc.Number) {
		return
	}
	var err error
	if s.Seed, err = strconv.ParseUint(n.Text, 10, 64); err == nil {
		return
	}
	// Written as 1e3 or 7.0, a seed has been a float, which is exact only below 2⁵³.
	if x, _ := strconv.ParseFloat(n.Text, 64); x >= 0 && x < 1<<53 && x == math.Trunc(x) {
		s.Seed = uint64(x)
		return
	}
	n.fault("must be a whole number from 0 to %d, in plain digits", uint64(math.MaxUint64))
}
