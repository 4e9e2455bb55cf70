package jsondoc_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"waggle/internal/lib/jsondoc"
)

func TestAListThatIsLeftUnreadCountsOnceAndIsReadItemByItem(t *testing.T) {
	const list = `[[1, "]\""], /* ] */ {"a": [null]}, 2.50, [1, 2, 3, 4],]`
	isLong := func(keys []string) bool { return slices.Equal(keys, []string{"", "links"}) }
	document, unread, err := jsondoc.ParseExcept([]byte(`[{"links": `+list+`, "after": true}]`), 4, isLong)
	if err != nil || unread != len(list) || document.Items[0].Get("after").Text != "true" {
		t.Fatal(document, unread, err)
	}
	var items []string
	for item, failure := range document.Items[0].Get("links").Each(4) {
		if err = failure; err == nil {
			items = append(items, strings.Join(strings.Fields(item.Format()), ""))
		}
	}
	if want := []string{`[1,"]\""]`, `{"a":[null]}`, "2.50"}; !slices.Equal(items, want) || !errors.Is(err, jsondoc.ErrTooManyValues) {
		t.Errorf("got %q and %v, want %q and too many values", items, err, want)
	}
	if again, err := jsondoc.Parse([]byte(document.Format()), 100); err != nil || len(again.Items[0].Get("links").Items) != 4 {
		t.Errorf("%v in %s", err, document.Format())
	}
}
