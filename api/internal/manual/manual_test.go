package manual_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"waggle"
	"waggle/api/internal/manual"
)

func ExampleRead() {
	pages, _ := manual.Read(fstest.MapFS{
		"README.md": {Data: []byte("# Waggle\n\n| Page |\n|---|\n| [Z](docs/z.md) |")},
		"docs/a.md": {Data: []byte("# A\n## χ and `t_max`\n## χ and `t_max`\n![A map](images/map.png)\n" +
			"[Z](z.md#top), [one](../examples/one.json), [the *code*](../api/api.go), [a paper](https://example.org/a.md)")},
		"docs/z.md": {Data: []byte("# Z")},
	})
	for _, page := range pages {
		fmt.Println(page.Address, page.Title)
	}
	fmt.Print(pages[2].Body)
	// Output:
	// /manual Waggle
	// /manual/z Z
	// /manual/a A
	// <h1 id="a">A</h1>
	// <h2 id="χ-and-t_max">χ and <code>t_max</code></h2>
	// <h2 id="χ-and-t_max-1">χ and <code>t_max</code></h2>
	// <p><img src="/manual/images/map.png" alt="A map">
	// <a href="/manual/z#top">Z</a>, <a href="/new?example=one">one</a>, the <em>code</em>, <a href="https://example.org/a.md">a paper</a></p>
}

func TestANewcomersPagesFollowTheReadme(t *testing.T) {
	pages, err := manual.Read(waggle.Manual)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"/manual", "/manual/tutorial", "/manual/recipes"} {
		if pages[i].Address != want {
			t.Errorf("page %d is %s, want %s", i, pages[i].Address, want)
		}
	}
}
