package contract

var contentTypes = map[Format]string{
	FormatJSON:  "application/json",
	FormatCsv:   "text/csv; charset=utf-8",
	FormatTable: "text/plain; charset=utf-8",
	FormatSvg:   "image/svg+xml",
	FormatPng:   "image/png",
	FormatPdf:   "application/pdf",
}

// ContentType is the Content-Type of an answer in this format.
func (f Format) ContentType() string { return contentTypes[f] }

// IsFigure reports whether the format is a picture, not a table.
func (f Format) IsFigure() bool { return f == FormatSvg || f == FormatPng || f == FormatPdf }
