package compute_test

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/model"
	"waggle/internal/sim/mixed"
)

// family is the text of a spec with blanks, such as <size>, and the values that each blank can take.
type family struct {
	text   string
	blanks map[string][]string
}

// Some values differ too little to move a whole agent, or only in what no rate uses. A short key misses those.
var commonBlanks = map[string][]string{
	"<name>":         {`"one"`, `"another"`},
	"<quality>":      {"[1,1.2]", "[1.2,1]", "[1.2,1.2]", "[1,1.2000001]", "[1,1.2,1.1]"},
	"<size>":         {"10", "11"},
	"<quorum>":       {"", `,"quorum":0.6`, `,"quorum":0.59`, `,"quorum":0.8`, `,"quorum":0.6,"quorum_after":1`, `,"quorum":0.6,"quorum_2":0.3`},
	"<observe>":      {"null", `{"x":"U"}`, `{"y":"U"}`, `{"x":"U * quality[1]"}`, `{"x":"U","y":"A[1]"}`, `{"x":"sigma(U / N)"}`},
	"<vary>":         {"null", `{"quality_1":[1,1.3]}`, `{"threshold":[0.4]}`},
	"<realizations>": {"20", "21", "70"},
	"<t_max>":        {"6", "8", "6.1"},
	"<bin_width>":    {"0.5", "0.25", "0.51"},
	"<plateau>":      {"0.2", "0.5"},
	"<band>":         {"0.1", "0.3"},
	"<seed>":         {"1", "2"},
	"<until>":        {`"t_max"`, `"settled"`, `"quorum"`},
	"<precision>":    {"null", `{"p_best":0.5}`},
	"<method>":       {`"simulation"`, `"exact"`},
	"<response>": {
		`"sigmoid","threshold":0.3,"steepness":9`, `"sigmoid","threshold":0.35,"steepness":9`,
		`"sigmoid","threshold":0.3,"steepness":5`, `"bounded_sigmoid","threshold":0.3,"steepness":9`,
		`"sigmoid","threshold":0.3,"steepness":9,"label":"sharp"`,
		`"piecewise","points":[[0,0],[0.5,0.2],[1,1]]`, `"piecewise","points":[[0,0],[0.5,0.3],[1,1]]`,
	},
}

const commonKeys = `,"quality":<quality>,"swarm_size":<size><quorum>},"name":<name>,"observe":<observe>,"vary":<vary>,
	"responses":[{"type":<response>}],"realizations":<realizations>,"t_max":<t_max>,"bin_width":<bin_width>,
	"plateau":<plateau>,"band":<band>,"seed":<seed>,"until":<until>,"precision":<precision>,"method":<method>}`

func newFamily(beginning string, own map[string][]string) family {
	maps.Copy(own, commonBlanks)
	return family{text: beginning + commonKeys, blanks: own}
}

// builtInFamily has a blank for each parameter of a model.
func builtInFamily(m model.Model) family {
	text, own := fmt.Sprintf(`{"model":%q,"parameters":{"initial":<initial>`, m.Name), map[string][]string{
		"<initial>": {"0", "0.01", "0.08", "0.12", "0.3"},
	}
	for _, p := range m.Parameters {
		if p.Name != model.Quality && p.Name != model.SwarmSize && p.Name != model.Initial {
			text += fmt.Sprintf(`,%q:<%[1]s value>`, p.Name)
			own["<"+p.Name+" value>"] = []string{"0.3", "0.6", "0"}
		}
	}
	return newFamily(text, own)
}

func typedFamily() family {
	return newFamily(`{"model":{"states":{"U":"rest","A[i]":<start>,"<Z>[i]":"zealots[i] * N"},
		"define":{"voice[i]":"<voice>"},"committed":"<committed>",
		"transitions":["<joining> @ U * voice[i] * <factor>","A[i] -> U @ A[i] * k * sum(j != i, sigma(voice[j]))"]},
		"parameters":{"zealots":<zealots>,"k":<k>`, map[string][]string{
		"<start>":     {"0", "0.3", "1"},
		"<Z>":         {"Z", "Stubborn"},
		"<zealots>":   {"0.08", "0.12", "0.2", `"0.07 + 0.01 * i"`},
		"<k>":         {"1", "2", `"quality[1]"`},
		"<voice>":     {"quality[i] * (A[i] + <Z>[i]) / N", "(A[i] + <Z>[i]) / N"},
		"<committed>": {"A[i] + <Z>[i]", "A[i]"},
		"<joining>":   {"U -> A[i]", "2 U -> 2 A[i]", "U + A[i] -> 2 A[i]"},
		// The last two are bad rates, whose description is stored.
		"<factor>": {"1", "(A[i] < 0.1 * 3 * N)", "(1 + t)", "(1.5 - A[i])", "(1.25 - A[i])"},
	})
}

// read gives nil if the values do not go together, as "until": "quorum" and no quorum do not.
func (f family) read(values map[string]string) (*design.Sweep, string) {
	text := f.text
	for range 2 { // a value may hold a blank
		for blank, value := range values {
			text = strings.ReplaceAll(text, blank, value)
		}
	}
	s, _ := design.Read([]byte(text))
	return s, text
}

// randomPair draws two valid specs that differ in one blank.
func (f family) randomPair(random *rand.Rand, blank string) (first, second *design.Sweep, texts string) {
	for range 1000 {
		values := map[string]string{}
		for _, name := range slices.Sorted(maps.Keys(f.blanks)) {
			values[name] = f.blanks[name][random.IntN(len(f.blanks[name]))]
		}
		var firstText, secondText string
		order := random.Perm(len(f.blanks[blank]))
		values[blank] = f.blanks[blank][order[0]]
		first, firstText = f.read(values)
		values[blank] = f.blanks[blank][order[1]]
		if second, secondText = f.read(values); first != nil && second != nil {
			return first, second, firstText + "\n" + secondText
		}
	}
	panic("no two valid specs differ in " + blank)
}

// checkReuse fails unless the second spec gives after the first what it gives alone. It reports whether it reused any.
func checkReuse(t *testing.T, first, second *design.Sweep, texts string) (reused bool) {
	t.Helper()
	if !shareAKey(first, second) {
		return false
	}
	kernel := mixed.Kernels()[0]
	after := computeAll(t, second, kernel, 1e9, computeAll(t, first, kernel, 1e9, nil))
	if !slices.ContainsFunc(after, func(p method.Piece) bool { return p.Reused }) {
		return false
	}
	// Each cell is computed by itself, since the cells of one batch also reuse each other's pieces.
	var alone []method.Piece
	for cell := range second.Cells() {
		alone = append(alone, computeRanges(t, second, method.Range{Cell: cell, Count: second.Realizations}).Pieces...)
	}
	if got, want := everythingShown(t, second, after), everythingShown(t, second, alone); got != want {
		t.Errorf("reuse changes the second of\n%s\nfrom\n%s\nto\n%s", texts, want, got)
	}
	return true
}

// shareAKey spares the work on a pair with nothing to reuse.
func shareAKey(first, second *design.Sweep) bool {
	keys := map[string]bool{}
	for index := range first.Cells() {
		keys[string(compute.Key(first.Cell(index)))] = true
	}
	for index := range second.Cells() {
		if keys[string(compute.Key(second.Cell(index)))] {
			return true
		}
	}
	return false
}

// everythingShown is a sweep's table, with each cell's attractors and distribution.
func everythingShown(t *testing.T, s *design.Sweep, pieces []method.Piece) string {
	shown, attractors := csvOf(t, s, pieces), make([]string, s.Cells())
	for _, p := range pieces {
		if p.Attractors != nil {
			attractors[p.Cell] = fmt.Sprint(*p.Attractors)
		}
	}
	for index := range s.Cells() {
		if d, err := analysis.SumDistribution(s.Cell(index), piecesOf(s.Cell(index), pieces)); err == nil {
			shown += fmt.Sprintln(d.Probabilities)
		}
	}
	return shown + fmt.Sprint(attractors)
}

func checkRandomPairs(t *testing.T, random *rand.Rand, f family, pairsPerBlank int) {
	reusing := 0
	for _, blank := range slices.Sorted(maps.Keys(f.blanks)) {
		for range pairsPerBlank {
			if first, second, texts := f.randomPair(random, blank); checkReuse(t, first, second, texts) {
				reusing++
			}
		}
	}
	if reusing == 0 {
		t.Errorf("nothing was ever reused in %s", f.text)
	}
}

func TestReuseNeverChangesAResult(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(17, 1))
	checkRandomPairs(t, random, typedFamily(), 4)
	for _, m := range model.Models {
		checkRandomPairs(t, random, builtInFamily(m), 1)
	}
}

// Both shares round to two zealots, but the mean field is of the shares themselves.
func TestAStartThatRoundsAlikeKeepsItsOwnFixedPoint(t *testing.T) {
	for _, method := range bothMethods {
		with := func(zealots string) *design.Sweep {
			return specOf(t, `"model":{"states":{"U":"rest","A[i]":0,"Z[i]":"zealots[i] * N"},"transitions":[
				"U -> A[i] @ U * quality[i] * (A[i] + Z[i]) / N","A[i] -> U @ A[i] * sum(j != i, A[j] + Z[j]) / N"]},
				"parameters":{"quality":[1,1.2],"swarm_size":20,"zealots":`+zealots+`}`+method)
		}
		kernel, second := mixed.Kernels()[0], with("0.12")
		pieces := computeAll(t, second, kernel, 1e9, computeAll(t, with("0.08"), kernel, 1e9, nil))
		if got := summarize(t, second, pieces)[0].FBest; !(math.Abs(got-0.7662) < 5e-5) {
			t.Errorf("%s: f_best is %v", method, got)
		}
	}
}

func TestNoEngineVersionReusesAnothersPieces(t *testing.T) {
	for _, keys := range []string{pair, filling("U", "")} {
		for _, method := range bothMethods {
			text := []byte("{" + keys + method + "}")
			if bytes.Equal(compute.Key(must(design.Load(text, 2)).Cell(0)), compute.Key(must(design.Load(text, 3)).Cell(0))) {
				t.Errorf("%s has one key under both", text)
			}
		}
	}
}

func TestABadRateIsDescribedInTheSpecsOwnNames(t *testing.T) {
	for _, method := range bothMethods {
		keys := filling("U * (2.5 - X)", "") + method
		checkReuse(t, specOf(t, keys), specOf(t, strings.ReplaceAll(keys, "X", "Inside")), keys)
	}
}
