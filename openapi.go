// Package waggle carries the API's contract and the manual into the binary.
package waggle

import _ "embed"

// OpenAPI is the text of openapi.yaml.
//
//go:embed openapi.yaml
var OpenAPI []byte
