package spec

import (
	"cmp"
	"math"
	"strconv"

	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/jsondoc"
)

// Standalone lays a stored spec out for people, with the graphs and points that it names by digests written out, so that
// any server can run it. find gives what is stored under a digest.
//
// Variants may name one graph more often than a spec has room for. Those past the limit keep their digest.
func Standalone(stored []byte, find func(digest string) (encoded []byte, err error)) ([]byte, error) {
	document, err := jsondoc.Parse(stored, math.MaxInt)
	if err != nil {
		return nil, err
	}
	text := []byte(document.Format() + "\n")
	if CheckSize(text) != nil { // the spaces count too
		text = stored
	}
	lists := listWriter{find: find, room: MaxBytesWithGraphs - len(text), graphBytes: map[string]int{}}
	var failure error
	text, err = jsondoc.Edit(text, isLongList, func(root *jsondoc.Value) {
		failure = lists.writePoints(root.Get("points"))
		for _, space := range spacesIn(root) {
			failure = cmp.Or(failure, lists.writeGraph(space))
		}
	})
	return text, cmp.Or(err, failure)
}

// listWriter puts stored lists in place of their digests.
type listWriter struct {
	find       func(digest string) ([]byte, error)
	room       int            // the bytes that the spec may still grow by
	graphBytes map[string]int // of each graph that has been written
}

func (w *listWriter) writePoints(points *jsondoc.Value) error {
	if digestIn(points) == "" {
		return nil
	}
	encoded, err := w.find(digestIn(points))
	if err != nil {
		return err
	}
	text, _ := StoredPoints(encoded)
	columns, _, err := jsondoc.ParseExcept(text, math.MaxInt, func([]string) bool { return true })
	if err == nil {
		*points, w.room = *columns, w.room-len(text)
	}
	return err
}

func (w *listWriter) writeGraph(space *jsondoc.Value) error {
	digest := digestIn(space)
	if size, written := w.graphBytes[digest]; digest == "" || written && size > w.room {
		return nil
	}
	encoded, err := w.find(digest)
	if err != nil {
		return err
	}
	graph, err := graphfile.Decode(encoded)
	if err != nil {
		return err
	}
	space.Delete("digest")
	space.Set("directed", &jsondoc.Value{Kind: jsondoc.Bool, Text: strconv.FormatBool(graph.Directed)})
	var agents []byte
	if graph.Unlinked() != nil {
		agents = graph.AgentsJSON()
		space.Set("agents", jsondoc.LongList(agents))
	}
	links := graph.LinksJSON()
	space.Set("links", jsondoc.LongList(links))
	w.graphBytes[digest] = len(agents) + len(links)
	w.room -= w.graphBytes[digest]
	return nil
}
