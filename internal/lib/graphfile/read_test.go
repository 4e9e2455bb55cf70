package graphfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"waggle/internal/lib/graphfile"
)

// shown writes a graph's links, and then its agents with no link.
func shown(g *graphfile.Graph) string {
	var parts []string
	join := map[bool]string{false: "-", true: ">"}[g.Directed]
	for link := range slices.Chunk(g.Ends, 2) {
		parts = append(parts, g.Names[link[0]]+join+g.Names[link[1]])
	}
	for agent, name := range g.Names {
		if !slices.Contains(g.Ends, int32(agent)) {
			parts = append(parts, name)
		}
	}
	return strings.Join(parts, " | ")
}

// example is a file with the graph that it gives, or none, and a part of each note or of the error.
type example struct {
	text, graph string
	said        []string
}

func (e example) check(t *testing.T, direction graphfile.Direction) {
	t.Helper()
	file, err := graphfile.Read(strings.NewReader(e.text), direction)
	got, said := "", file.Notes
	if err != nil {
		said = []string{err.Error()}
	} else {
		got = shown(file.Graph)
	}
	if got != e.graph || !slices.EqualFunc(said, e.said, strings.Contains) {
		t.Errorf("%.200q\n gives %s %q\n want  %s %q", e.text, got, said, e.graph, e.said)
	}
}

func says(parts ...string) []string { return parts }

const weights = "weights are not used"

func TestFilesOfOtherPrograms(t *testing.T) {
	const numbers, names = "0-1 | 0-2 | 1-2 | 1-10", `Ann Lee-Bo | Ann Lee-Cy "C" | Bo-Cy "C" | Bo-Dé`
	for name, e := range map[string]example{
		"networkx.edgelist":                 {graph: numbers, said: says(weights)},
		"networkx-weighted.edgelist":        {graph: numbers, said: says("column 3")},
		"networkx-commas.csv":               {graph: names, said: says(weights)},
		"networkx-grid.edgelist":            {graph: "(0, 0)-(0, 1) | (0, 0)-(1, 0) | (0, 1)-(1, 1) | (1, 0)-(1, 1)"},
		"networkx-directed.graphml":         {graph: `Ann Lee>Bo | Bo>Cy "C" | Bo>Dé | Cy "C">Ann Lee | alone`, said: says(`"weight"`)},
		"igraph.graphml":                    {graph: names + " | alone", said: says(weights)},
		"igraph.ncol":                       {graph: numbers, said: says(weights)},
		"igraph.edgelist":                   {graph: numbers},
		"pandas.csv":                        {graph: names, said: says(`column "weight"`)},
		"pandas-unnamed.csv":                {graph: numbers, said: says("taken for a header", "column 1")},
		"numpy.txt":                         {graph: numbers},
		"networkx-spaces-in-names.edgelist": {said: says("line 1: it has 3 words")},
		"networkx.adjlist":                  {said: says("adjacency list")},
		"networkx.gml":                      {said: says("it is GML")},
		"networkx.net":                      {said: says("Pajek")},
		"pandas-matrix.csv":                 {said: says("adjacency matrix")},
		"numpy-matrix.txt":                  {said: says("adjacency matrix")},
		"igraph-matrix.txt":                 {said: says("adjacency matrix")},
	} {
		data, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		e.text = string(data)
		e.check(t, graphfile.AsInFile)
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const path = "a-b | b-c"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("source\ttarget\r\na\tb\r\nb\tc\r\n")
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	if _, err := zipper.Write([]byte("a b\nb c\n")); errors.Join(err, zipper.Close()) != nil {
		t.Fatal(err)
	}
	for _, e := range []example{
		{"a,b\nb,c", path, nil},
		{utf16, path, nil},
		{zipped.String(), path, nil},
		{"\ufeffsep=;\rFrom;To\r;\ra ; b\r\rb;c;;\r", path, nil},
		{"# a \"comment\n% another\n  a \t b # why\nb c\n", path, nil},
		{"source,target\na,b # why\nsource,target\nb,c\n", path, nil},
		{"My network, from Ann to Bo,\n,\n,Source,Target\n,a,b\n,b,c\n", path, says("title")},
		{"My network\na,b\nb,c\n", path, says("title")},
		{"Links from source to target\nsource target\na b\nb c\n", path, says("title")},
		{"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", path, says("column 1")},
		{"\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", path, says("column 1")},
		{"source,target,note\na,b,\"two\nlines\"\nb,c,\n", path, says(`column "note"`)},
		{"who,whom,hours\na,b,1\nb,c,2\n", path, says("taken for a header", weights)},
		{"a;b;0,5\nb;c;1,5\n", path, says(weights)},
		{"1 2 0,5\n2 3 1,5\n", "1-2 | 2-3", says(weights)},
		{"a,b\nb,a\nb,c\nc,c\n", path, says("repeated links count once (1", "itself are dropped (1")},
		{"v1,v2\nv2,v3\n", "v1-v2 | v2-v3", nil},
		{"1.0,2\n2.0,10\n007,1.5\n", "1-2 | 2-10 | 007-1.5", says("not all (2")},
		{"1E+00,2\n2,1e5\n", "1-2 | 2-1e5", says(`such as "1e5"`)},
		{"1;2\n2;3.000\n", "1-2 | 2-3", says("3.000 is read as the agent 3")},
		{"a\u00a0x,b\nNA,a x\n", "NA-a x | a x-b", says("NA is taken for an agent's name")},
		{"#tag,b\na,b\nb,c\n", path, says("taken for comments")},
		{"person,friend\n1,2\n2,3\n", "1-2 | 2-3", says("taken for a header")},
		{"0 1 5\n1 2 5\n2 0 5\n", "0-1 | 0-2 | 1-2", says(weights)},
		{"\"Lee, Ann\",\"Bo \"\"B\"\"\"\nO'Neil,\"Lee, Ann\"\n", `Bo "B"-Lee, Ann | Lee, Ann-O'Neil`, nil},
		{"\"New York\" Rome\nRome Oslo\n", "New York-Rome | Oslo-Rome", nil},
		{"source,target\nJos\xe9,b\n", "José-b", says("Windows-1252")},
		{"source,target\na,b\nc,\n", "a-b | c", says("no target (1, from line 3")},
		{"source,target\n#tag,b\na,b\n", "a-b", says("taken for comments")},
		{"Target,Source,Type,Id,Weight\nb,a,Directed,0,1\nb,c,Directed,1,1\n", "a>b | c>b", says(`"Id", column "Weight"`)},
		{"Source,Target,Type\na,b,Undirected\n", "a-b", nil},
		{"p q\na b\nb c\n", path + " | p-q", says("could be a header or a link")},

		{"0,1\na,b\nb,c\n", "", says("could be a header or a link")},
		{"person,friend\na,b\nb,c\n", "", says("could be a header or a link")},
		{"Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "", says("1 of its 2 links are directed")},
		{";a;b\na;0;1\nb;1;0\n", "", says("adjacency matrix")},
		{"a,b,c\n0,1,1\n1,0,0\n1,0,0\n", "", says("adjacency matrix")},
		{"0 1 1\n1 0 0\n1 0 0\n", "", says("adjacency matrix")},
		{strings.Repeat(strings.Repeat("0,", 149)+"1\n", 150), "", says("adjacency matrix")},
		{"source,target\na,b\nc\n", "", says("line 3: a link needs two agents")},
		{"source,target\na,b\nLee, Ann,b\n", "", says("line 3: it has 3 fields")},
		{"source,target\nLee, Ann,b\na,b\n", "", says("line 2: it has 3 fields")},
		{"source,target\n\"a,b\nb,c\n", "", says("line 2: a quote is not closed")},
		{"3\n0 1\n1 2\n", "", says("a number alone")},
		{"source,target\n", "", says("no links")},
		{",0\n0", "", says("one field")},
		{"", "", says("no links")},
		{"PK\x03\x04", "", says("workbook")},
		{"[[0, 1]]", "", says("JSON")},
	} {
		e.check(t, graphfile.AsInFile)
	}
}

func TestDirections(t *testing.T) {
	const mixed = `<graphml><graph edgedefault="undirected"><edge source="a" target="b" directed="true"/>` +
		`<edge source="b" target="c"/></graph></graphml>`
	example{mixed, "", says("--directed")}.check(t, graphfile.AsInFile)
	example{mixed, "a>b | b>c | c>b", says("one in each direction")}.check(t, graphfile.Directed)
	example{mixed, "a-b | b-c", says("both ways")}.check(t, graphfile.Undirected)
	example{"to_node,From Node\na,b\n", "b>a", nil}.check(t, graphfile.Directed)
	example{"# ToNodeId\tFromNodeId\n1\t2\n", "2>1", nil}.check(t, graphfile.Directed)
}

func TestGraphMLThatIsNotOneGraphIsRefused(t *testing.T) {
	for text, said := range map[string]string{
		`<?xml version="1.0"?><gexf/>`:                                   "not GraphML",
		`<graphml><graph><node id="a"/>`:                                 "not whole",
		`<graphml><graph><node id="a"><graph/></node></graph></graphml>`: "second graph",
		`<graphml><graph><hyperedge/></graph></graphml>`:                 "hyperedge",
		`<graphml><graph edgedefault="mixed"/></graphml>`:                "directed or undirected",
		"<graphml><graph>\n" + `<edge source="a"/></graph></graphml>`:    "line 2",
	} {
		example{text, "", says(said)}.check(t, graphfile.AsInFile)
	}
}

func TestAGraphComesBackFromWhatIsWritten(t *testing.T) {
	var b graphfile.Builder
	names := []string{"10", "-3", "007", "1.0", "=1+1", "'=x", "'tis", `a "b", c`, "#tag", "(0, 1)", "é\\", "{}"}
	for i, name := range names[1:] {
		if err := b.Link(name, names[i/2]); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := b.Agent("alone"); err != nil {
		t.Fatal(err)
	}
	for _, directed := range []bool{false, true} {
		graph, _ := b.Graph(directed)
		encoded := graph.Encode()
		if decoded, err := graphfile.Decode(encoded); !reflect.DeepEqual(decoded, graph) {
			t.Errorf("decoded as %v, %v", decoded, err)
		}
		for length := range encoded {
			if _, err := graphfile.Decode(encoded[:length]); err == nil {
				t.Errorf("%d of %d bytes pass for a graph", length, len(encoded))
			}
		}
		var csv strings.Builder
		if err := graph.WriteCSV(&csv); err != nil || strings.Contains(csv.String(), `"=`) {
			t.Errorf("%v: a spreadsheet would compute %s", err, &csv)
		}
		example{csv.String(), shown(graph), says("no target")}.check(t, graphfile.AsInFile)
	}
}

// Stored specs name graphs by their digests.
func TestTheStoredFormStaysAndIgnoresOrder(t *testing.T) {
	for _, text := range []string{"2 10\nx 2\n", "2 x\n10 2.0\n"} {
		file, err := graphfile.Read(strings.NewReader(text), graphfile.AsInFile)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := string(file.Encode()), "\x01\x00\x03\x02"+"\x012\x0210\x01x"+"\x00\x01\x00\x02"; got != want {
			t.Errorf("%q is stored as %q, want %q", text, got, want)
		}
	}
}

func TestALinkPastTheLimitIsRefused(t *testing.T) {
	var b graphfile.Builder
	for range graphfile.MaxLinks {
		if err := b.Link("a", "b"); err != nil {
			t.Fatal(err)
		}
	}
	if err := b.Link("a", "b"); !strings.Contains(fmt.Sprint(err), "at most 5000000 links") {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{"source,target\na,b\n", ",a,b\na,0,1\nb,1,0\n", "(0, 1) \"a b\" {'w': 1}\n", "# from to\n1 2"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := graphfile.Read(strings.NewReader(text), graphfile.AsInFile)
		if err != nil {
			return
		}
		if decoded, err := graphfile.Decode(file.Encode()); !reflect.DeepEqual(decoded, file.Graph) {
			t.Errorf("%v is decoded as %v, %v", file.Graph, decoded, err)
		}
	})
}
