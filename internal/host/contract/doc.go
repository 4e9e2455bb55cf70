// Package contract holds the types and routes that are generated from openapi.yaml.
package contract

//go:generate go run github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen@v2.9.0 -config codegen.yaml ../../../openapi.yaml
