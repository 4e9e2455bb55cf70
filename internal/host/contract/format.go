package contract

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// FormatGif is the one format of an animation. It is not Valid, since no table has it.
const FormatGif Format = "gif"

var contentTypes = map[Format]string{
	FormatJSON:  "application/json",
	FormatCsv:   "text/csv; charset=utf-8",
	FormatTable: "text/plain; charset=utf-8",
	FormatSvg:   "image/svg+xml",
	FormatPng:   "image/png",
	FormatPdf:   "application/pdf",
	FormatGif:   "image/gif",
}

// ContentType is the Content-Type of an answer in this format.
func (f Format) ContentType() string { return contentTypes[f] }

var unsafeInFileName = regexp.MustCompile(`[^a-z0-9]+`)

// FileName names the file of a sweep's table after the sweep, in letters and digits only.
func (f Format) FileName(sweep, table string) string {
	stem := strings.Trim(unsafeInFileName.ReplaceAllString(strings.ToLower(sweep), "-"), "-")
	extension := strings.Replace(string(f), string(FormatTable), "txt", 1)
	return fmt.Sprintf("%.60s-%s.%s", cmp.Or(stem, "sweep"), table, extension)
}

// IsFigure reports whether the format is a picture, not a table.
func (f Format) IsFigure() bool { return f == FormatSvg || f == FormatPng || f == FormatPdf }
