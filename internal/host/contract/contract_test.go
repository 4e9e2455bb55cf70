package contract

import "testing"

func TestAFileIsNamedInLettersAndDigitsWhateverItsSweepIsCalled(t *testing.T) {
	for name, want := range map[string]string{
		"Fig. 3b": "fig-3b-results.txt", `../"a"` + "\r\n": "a-results.txt", "χ": "sweep-results.txt",
	} {
		if got := FormatTable.FileName(name, "results"); got != want {
			t.Errorf("%q gives %q, want %q", name, got, want)
		}
	}
}

func TestTheOutlineOfALaterReleasesSpecKeepsItsWholeSeed(t *testing.T) {
	outline := OutlineOf(Spec(`{"unknown":{},"seed":18446744073709551615,"method":"exact"}`))
	if outline.Seed != "18446744073709551615" || !outline.Exact() {
		t.Errorf("got %+v", outline)
	}
}
