package spelling

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"les", "quality", "zealots", "U", "λ_max", "noise"}
	for word, want := range map[string]string{
		"lse": "les", "qualty": "quality", "Zealot": "zealots", "u": "U", "λmax": "λ_max",
		"V": "", "voice": "", "": "", "quantities": "",
	} {
		if got := Nearest(word, known); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}
