package web

import (
	"net/url"
	"strings"

	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/store"
)

// remedy links to the form, filled in with the sweep's spec as the note with this term advises to change it. It is nil
// unless the note is a remedy.
func remedy(status store.Sweep, term measure.Warning) *link {
	settings := report.RemedySettings(string(term))
	if len(settings) == 0 {
		return nil
	}
	form := url.Values{"from": {status.ID.String()}, "set": settings}
	label := "Run again with " + strings.ReplaceAll(strings.Join(settings, " and "), "=", " ")
	return &link{Label: label, Address: "/new?" + form.Encode()}
}
