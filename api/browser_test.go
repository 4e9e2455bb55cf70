//go:build external

package api_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"waggle/api"
)

// The screenshots go to the test's artifact directory, which go test -artifacts keeps.
func TestPagesInABrowser(t *testing.T) {
	s := newSite(t, 2, api.Access{Token: token})
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	defer stop()
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	defer stopBrowser()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	do := func(actions ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		if err := chromedp.Do(ctx, actions...); err != nil {
			t.Fatal(err)
		}
	}
	// until outlasts page loads, during which scripts fail.
	until := func(condition string) {
		t.Helper()
		for ; ; time.Sleep(50 * time.Millisecond) {
			if holds, _ := chromedp.Run(ctx, chromedp.Evaluate[bool](`document.readyState == "complete" && Boolean(`+condition+`)`)); holds {
				return
			}
			if ctx.Err() != nil {
				t.Fatal("still waiting for " + condition)
			}
		}
	}
	shows := func(text string) { t.Helper(); until("document.body.innerText.includes(`" + text + "`)") }
	click := func(selector string) { t.Helper(); do(chromedp.Click(chromedp.CSS(selector))) }
	write := func(spec string) { t.Helper(); do(chromedp.SetValue(chromedp.CSS("textarea"), spec)) }
	look := func(name string, figures int) {
		t.Helper()
		until(fmt.Sprintf(`[...document.images].filter(image => image.complete && image.naturalWidth > 0).length == %d`, figures))
		for _, width := range []int64{390, 1280} {
			do(chromedp.EmulateViewport(width, 800))
			until(`[...document.images].every(image => image.complete &&
				(!image.closest("picture") || image.currentSrc.includes("narrow") == innerWidth < 700))`)
			faulty := must(chromedp.Run(ctx, chromedp.Evaluate[bool](`document.documentElement.scrollWidth > innerWidth || document.querySelector("#injected") != null`)))
			shot := must(chromedp.Run(ctx, chromedp.FullScreenshot(100)))
			if err := os.WriteFile(filepath.Join(t.ArtifactDir(), fmt.Sprintf("%s-%d.png", name, width)), shot, 0o644); err != nil || faulty {
				t.Errorf("%s is wider than %d pixels, or a user's HTML is live: %v", name, width, err)
			}
		}
	}

	do(chromedp.Navigate(s.url + "/new"))
	look("login", 0)
	do(chromedp.SendKeys(chromedp.CSS("[name=token]"), token+"\r"))
	shows("New sweep")
	until(`document.querySelector("textarea")`)
	do(chromedp.SetValue(chromedp.CSS("#example"), "bifurcations"))
	until(`document.querySelector("textarea").value.includes("Fig. 1b")`)
	click("#draw")
	look("fixed-points", 1)

	write(`{"parameters": {"quality": [9, 10], "lambda": 0.3}, "name": "</textarea><b id=injected>"}`)
	click("#run")
	shows(`did you mean "interdependence"?`)
	look("faults", 0)

	// The answer to the question is no, so the edited spec stays.
	write(strings.Replace(zealots, "voice[j]", "voise[j]", 1))
	must(chromedp.Run(ctx, chromedp.Evaluate[bool](`(window.confirm = () => { window.asked = true; return false },
		document.querySelector("textarea").dispatchEvent(new Event("input")))`)))
	until(`document.querySelector("mark")?.textContent == "voise"`)
	must(chromedp.Run(ctx, chromedp.Evaluate[bool](`(menu => (menu.value = "zealots",
		menu.dispatchEvent(new Event("change"))))(document.querySelector("#example"))`)))
	until(`window.asked && document.querySelector("textarea").value.includes("voise")`)
	write(zealots)
	click("#estimate")
	shows("A[2] -> U @")
	look("typed", 0)

	const name, label = `<b id=injected>bees</b><script>document.body.remove()</script>`, `<img id=injected src=x>`
	spec := `{"name":"` + name + `","parameters":{"quality":[9,10],"swarm_size":100},"vary":{"interdependence":[0.2,0.4,0.6,0.8]},"realizations":600,"seed":1,
		"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500},{"type":"bounded_sigmoid","threshold":0.3,"steepness":10,"label":"` + label + `"}]}`
	write(strings.Replace(spec, "600", "1e8", 1))
	click("#run")
	shows(" left") // an ETA, which arrives without a reload
	look("running", 1)
	click("#cancel")
	shows("cancelled")

	do(chromedp.Navigate(s.url + "/new"))
	write(spec)
	click("#run")
	for _, text := range []string{"succeeded", name, label, "the lead changes hands", `os.environ["WAGGLE_TOKEN"]`} {
		shows(text)
	}
	look("sweep", 1)
	click(`a[href$="/cells/5"]`)
	shows("Cell 5: " + label)
	look("cell", 4)
	for page, text := range map[string]string{"": name, "docs": "Idempotency-Key", "manual/language": "transitions"} {
		do(chromedp.Navigate(s.url + "/" + page))
		shows(text)
		look("page-"+strings.ReplaceAll(page, "/", "-"), 0)
	}
}
