// Package migrations holds Waggle's schema. A released file is never edited.
package migrations

import "embed"

// Files are the numbered SQL files, in goose's format.
//
//go:embed *.sql
var Files embed.FS
