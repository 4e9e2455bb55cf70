// Package manual turns the repository's Markdown into HTML, with links that work on a server.
package manual

import (
	"bytes"
	"fmt"
	"html/template"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
)

// Root is the address of the first page, the README. The others lie below it.
const Root = "/manual"

// Page is one Markdown file.
type Page struct {
	Address string
	Title   string
	Body    template.HTML

	leadsTo []string // the addresses that its tables link to
}

// Raw HTML is let through, because the text is the project's own.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.Table),
	goldmark.WithParserOptions(parser.WithAutoHeadingID()),
	goldmark.WithRendererOptions(html.WithUnsafe()),
)

// Read converts README.md, the Markdown beside it, and that under docs. The README comes first, and the rest in the
// order of its tables.
func Read(files fs.FS) ([]Page, error) {
	top, _ := fs.Glob(files, "*.md") // the patterns are valid
	docs, _ := fs.Glob(files, "docs/*.md")
	var pages []Page
	order := []string{Root}
	for _, file := range slices.Concat(docs, top) {
		page, err := convert(files, file)
		if err != nil {
			return nil, err
		}
		if page.Address == Root {
			order = append(order, page.leadsTo...)
		}
		pages = append(pages, page)
	}
	for _, page := range pages {
		order = append(order, page.Address)
	}
	slices.SortFunc(pages, func(a, b Page) int { return slices.Index(order, a.Address) - slices.Index(order, b.Address) })
	return pages, nil
}

func convert(files fs.FS, file string) (Page, error) {
	source, err := fs.ReadFile(files, file)
	if err != nil {
		return Page{}, err
	}
	heading, _, _ := bytes.Cut(source, []byte("\n"))
	page := Page{Address: address(file), Title: strings.Trim(string(heading), "# \r")}
	context := parser.NewContext(parser.WithIDs(anchors{}))
	document := markdown.Parser().Parse(text.NewReader(source), parser.WithContext(context))
	page.relink(document, path.Dir(file))
	var body strings.Builder
	err = markdown.Renderer().Render(&body, source, document)
	page.Body = template.HTML(body.String())
	return page, err
}

// relink points the links and images below a node at the server. A link to what is not served keeps only its text.
func (p *Page) relink(node ast.Node, dir string) {
	for child := node.FirstChild(); child != nil; {
		next := child.NextSibling()
		p.relink(child, dir)
		child = next
	}
	switch node := node.(type) {
	case *ast.Image:
		node.Destination = []byte(resolve(dir, string(node.Destination)))
	case *ast.Link:
		target := resolve(dir, string(node.Destination))
		node.Destination = []byte(target)
		if target == "" {
			unwrap(node)
		} else if node.Parent().Kind() == tables.KindTableCell {
			p.leadsTo = append(p.leadsTo, target)
		}
	}
}

func unwrap(node ast.Node) {
	parent := node.Parent()
	for node.HasChildren() {
		parent.InsertBefore(parent, node, node.FirstChild())
	}
	parent.RemoveChild(parent, node)
}

// resolve gives the address of a link that was written in a directory of the repository, or "" if it has none.
func resolve(dir, link string) string {
	target, err := url.Parse(link)
	if err != nil || target.IsAbs() || target.Path == "" {
		return link
	}
	served := address(path.Join(dir, target.Path))
	if served == "" || target.Fragment == "" {
		return served
	}
	return served + "#" + target.Fragment
}

// address says where a file of the repository is served, or gives "".
func address(file string) string {
	dir, name := path.Split(file)
	switch {
	case file == "README.md":
		return Root
	case file == "openapi.yaml":
		return "/openapi.yaml"
	case dir == "examples/" && path.Ext(name) == ".json":
		return "/new?example=" + strings.TrimSuffix(name, ".json")
	case strings.HasPrefix(dir, "docs/") || dir == "" && path.Ext(name) == ".md":
		return Root + "/" + strings.TrimSuffix(strings.TrimPrefix(file, "docs/"), ".md")
	}
	return ""
}

// anchors names headings as GitHub does, which the manual's links are written for. It counts the uses of each name.
type anchors map[string]int

func (a anchors) Generate(heading []byte, _ ast.NodeKind) []byte {
	name := strings.Map(func(c rune) rune {
		switch {
		case c == ' ':
			return '-'
		case unicode.IsLetter(c) || unicode.IsDigit(c) || c == '-' || c == '_':
			return unicode.ToLower(c)
		}
		return -1
	}, string(heading))
	earlier := a[name]
	a[name]++
	if earlier > 0 {
		return fmt.Appendf(nil, "%s-%d", name, earlier)
	}
	return []byte(name)
}

func (a anchors) Put(name []byte) { a[string(name)]++ }
