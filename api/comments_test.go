package api_test

import (
	"fmt"
	"html"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"waggle/api"
	"waggle/internal/host/contract"
)

var textarea = regexp.MustCompile(`(?s)<textarea[^>]*>\n(.*?)</textarea>`)

func (s site) specInForm(query string) string {
	s.Helper()
	return html.UnescapeString(textarea.FindStringSubmatch(s.get("/new?" + query).body)[1])
}

const commented = `// λ near the peak, </textarea> & all
{
	"parameters": {"quality": [9,10],   "swarm_size": 1e2},

	"vary": {"interdependence": [0.2, /* 0.3, */ 0.4]},
	"t_max": 20 # too short?
}`

func inUTF16(text string) (encoded string) {
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		encoded += string([]byte{byte(unit), byte(unit >> 8)})
	}
	return encoded
}

func TestEditAndRunKeepsCommentsAndLayout(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	post := func(text string) string { return path.Base(s.call(202, "POST", "/v1/sweeps", text).Get("Location")) }
	press := func(text string) string {
		form := url.Values{"spec": {strings.ReplaceAll(text, "\n", "\r\n")}, "nonce": {"n"}}.Encode()
		return path.Base(s.call(303, "POST", "/new", form, "Content-Type", "application/x-www-form-urlencoded").Get("Location"))
	}
	stored := func(id string) contract.Spec { return as[contract.Sweep](s.get("/v1/sweeps/" + id)).Spec }
	for way, id := range map[string]string{
		"curl": post(commented), "Windows": post(inUTF16(strings.ReplaceAll(commented, "\n", "\r\n"))), "the form": press(commented),
	} {
		want := strings.Replace(commented, "20 # too short?",
			fmt.Sprintf("20, # too short?\n\t\"seed\": %s", contract.OutlineOf(stored(id)).Seed), 1)
		if got := s.specInForm("from=" + id); got != want {
			t.Errorf("sent by %s, the spec is edited as\n%s", way, got)
		}
		again := press(want)
		if got := s.specInForm("from=" + again); got != want || string(stored(again)) != string(stored(id)) {
			t.Errorf("sent by %s, the spec runs again as\n%s\n%s", way, got, stored(again))
		}
		if got := s.specInForm("set=t_max=auto&from=" + id); got != strings.Replace(want, "20,", `"auto",`, 1) {
			t.Errorf("sent by %s, a remedy gives\n%s", way, got)
		}
	}
	s.wantIn(s.specInForm("from="+press("// only this is new\n"+commented)), "// only this is new")
	s.wantIn(s.specInForm("from="+post("/* \x00 */"+small)), `*/{"parameters":{`)
	if got := s.specInForm("from=" + post(smallWith(`"name":"run #3"`))); !strings.HasPrefix(got, "{\n  \"name\"") {
		t.Errorf("a program's one line is edited as %s", got)
	}

	large := "// a ring\n" + onGraph(strings.Replace(ringLinks(50_000, "agent "), "],", "], // the first link\n", 1))
	got := s.specInForm("from=" + post(large))
	if s.wantIn(got, "// a ring", "// the first link", `"digest"`); len(got) > 1000 {
		t.Errorf("a large graph is edited as %.1000s", got)
	}
	press(got)
}
