package expr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestTheShortcutOfTidyChangesNoResult(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for range 100_000 {
		decimal := fmt.Sprintf("%de%d", 1+random.IntN(int(math.Pow10(random.IntN(11)))), random.IntN(30)-25)
		x, _ := strconv.ParseFloat(decimal, 64)
		x *= 1 + float64(random.IntN(201)-100)*0x1p-52
		gap := TidyGap * x * math.Pow10(random.IntN(7))
		short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', tidyDigits-1, 64), 64)
		if plainlyStays(x, gap) && short != x && math.Abs(short-x) <= gap {
			t.Fatalf("%v stays, though it is within %v of %v", x, gap, short)
		}
	}
}

// The variables x and y are counts, and z is the time.
func TestReconcileMovesAConstantOnlyWhereItsLastBitShows(t *testing.T) {
	for text, want := range map[string]string{
		"0.1 * 3 * x + 0.1 * 3":          "0.30000000000000004 * x + 0.30000000000000004",
		"x * (1 / 49 * 49)":              "x * 0.9999999999999999",
		"0.1 * 3 * (0.1 * 3 - x / y)":    "0.30000000000000004 * (0.3 - x / y)",
		"x < 0.28 * 100":                 "x < 28",
		"x < 0.29 * 100":                 "x < 28.999999999999996",
		"x <= 0.29 * 100":                "x <= 29",
		"0.28 * 100 < x":                 "28.000000000000004 < x",
		"0.28 * 100 <= x":                "28 <= x",
		"x * floor(0.29 * 100)":          "x * 29",
		"if(z < 0.1 * 3, 0.1 * 3, x)":    "if(z < 0.30000000000000004, 0.30000000000000004, x)",
		"min(z, 0.1 * 3) - x / y":        "min(z, 0.3) - x / y",
		"(x - y)^(0.07 * 100) + z * 0.5": "(x - y)^7 + z * 0.5",
	} {
		var graphs [2]*Graph
		for i := range graphs {
			g := &Graph{Tidies: i == 1}
			id, _ := expanderOf(g).Expand(Parse(text).Syntax, Origin{})
			graphs[i] = g.Extract(id)
		}
		g := Reconcile(graphs[0], graphs[1], 2)
		if got := g.Format(g.Outputs[0], nameOf); got != want {
			t.Errorf("%s becomes %s, want %s", text, got, want)
		}
	}
}

func TestOnlyResiduesAreDropped(t *testing.T) {
	for text, isDropped := range map[string]bool{
		"0.3 - 0.1 * x":                  true,
		"0.9 - 0.3 * x":                  true,
		"-0.1 * x + 0.3":                 true,
		"sqrt(0.3 - 0.1 * z)":            true,
		"sin(2 * 3.141592653589793 * z)": true,
		"log(0.3 / (0.1 * x))":           true,
		"1 - tanh(6 * x)":                false,
		"0.3000000000001 - 0.1 * x":      false,
		"-1e-300 * x":                    false,
		"1e15 * x - (3e15 - 1)":          false,
		"min(2.5, 1 / (x - 3)) - 0.5":    false,
		"1 / (x - 3) - 0.5":              false,
	} {
		g, id, _ := read(text)
		at := func(g *Graph) float64 {
			values := make([]float64, len(g.Nodes))
			g.Evaluate([]float64{3, 3, 3}, values)
			return values[g.Outputs[0]]
		}
		g = g.Extract(id)
		if plain, got := at(g), at(g.WithoutResidues(2)); plain == 0 || isDropped && got != 0 || !isDropped && got != plain {
			t.Errorf("%s is %v, and without residues %v", text, plain, got)
		}
	}
}

func ExampleTidy() {
	share, size := 0.29, 100.0
	fmt.Println(share*size, Tidy(share*size, 0), Tidy(1/3.0, 0))
	// Output: 28.999999999999996 29 0.3333333333333333
}
