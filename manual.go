package waggle

import "embed"

// Manual holds the README and the pages that it leads to, as they lie in the repository.
//
//go:embed *.md docs
var Manual embed.FS
