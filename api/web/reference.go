package web

import (
	"context"
	"html/template"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"waggle"
)

// reference is the part of openapi.yaml that people read.
type reference struct {
	Info       struct{ Description string }
	Paths      ordered[ordered[operation]]
	Components struct {
		Parameters map[string]parameter
		Responses  map[string]response
		Schemas    ordered[schema]
	}
}

type operation struct {
	ID                   string `yaml:"operationId"`
	Summary, Description string
	Parameters           []parameter
	Body                 *struct{} `yaml:"requestBody"`
	Responses            ordered[response]
}

type parameter struct {
	Ref                   string `yaml:"$ref"`
	Name, In, Description string
	Schema                schema
}

type response struct {
	Ref         string `yaml:"$ref"`
	Description string
	Content     ordered[struct{ Schema schema }]
}

type schema struct {
	Ref                  string `yaml:"$ref"`
	Type                 yaml.Node
	Description, Default string
	Enum                 []string
	Items                *schema
	Properties           ordered[schema]
	OneOf                []schema `yaml:"oneOf"`
	AnyOf                []schema `yaml:"anyOf"`
}

// Link names the schema that this one refers to, if any.
func (s schema) Link() string {
	if s.Ref == "" {
		return ""
	}
	return path.Base(s.Ref)
}

// Types words the one or several types.
func (s schema) Types() string {
	var types []string
	for _, t := range slices.Concat([]*yaml.Node{&s.Type}, s.Type.Content) {
		if t.Value != "" {
			types = append(types, t.Value)
		}
	}
	return strings.Join(types, " or ")
}

// ordered is a YAML mapping in the order of its file.
type ordered[T any] []entry[T]

type entry[T any] struct {
	Key   string
	Value T
}

func (o *ordered[T]) UnmarshalYAML(node *yaml.Node) error {
	for pair := range slices.Chunk(node.Content, 2) {
		e := entry[T]{Key: pair[0].Value}
		if err := pair[1].Decode(&e.Value); err != nil {
			return err
		}
		*o = append(*o, e)
	}
	return nil
}

var loadReference = sync.OnceValues(func() (r reference, err error) {
	err = yaml.Unmarshal(waggle.OpenAPI, &r)
	for _, route := range r.Paths {
		for _, method := range route.Value {
			for i, p := range method.Value.Parameters {
				if p.Ref != "" {
					method.Value.Parameters[i] = r.Components.Parameters[path.Base(p.Ref)]
				}
			}
			for i, answer := range method.Value.Responses {
				if answer.Value.Ref != "" {
					method.Value.Responses[i].Value = r.Components.Responses[path.Base(answer.Value.Ref)]
				}
			}
		}
	}
	return r, err
})

func referencePage(_ context.Context, w http.ResponseWriter, _ *http.Request) error {
	r, err := loadReference()
	if err != nil {
		return err
	}
	return renderPage(w, http.StatusOK, "reference", r)
}

var backticks = regexp.MustCompile("`([^`]*)`")

// prose escapes a text, and then marks up what it has in backticks.
func prose(text string) template.HTML {
	return template.HTML(backticks.ReplaceAllString(template.HTMLEscapeString(text), "<code>$1</code>"))
}
