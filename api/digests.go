package api

import (
	"context"
	"errors"
	"io"
	"net/http"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/host/contract"
	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/pointfile"
	"waggle/internal/spec"
	"waggle/store"
)

func (s *server) GetGraph(w http.ResponseWriter, r *http.Request, digest string, p contract.GetGraphParams) {
	s.serveStored(w, r, digest, "graph", p.Format, func(encoded []byte, format contract.Format, w io.Writer) error {
		if _, arePoints := spec.StoredPoints(encoded); arePoints {
			return problem.New(http.StatusNotFound, "this digest names a list of points; get it from /v1/points/%s", digest)
		}
		graph, err := graphfile.Decode(encoded)
		if err != nil {
			return err
		}
		if format == contract.FormatCsv {
			return graph.WriteCSV(w)
		}
		return graph.WriteJSON(w)
	})
}

func (s *server) GetPoints(w http.ResponseWriter, r *http.Request, digest string, p contract.GetPointsParams) {
	s.serveStored(w, r, digest, "points", p.Format, func(encoded []byte, format contract.Format, w io.Writer) error {
		columns, arePoints := spec.StoredPoints(encoded)
		if !arePoints {
			return problem.New(http.StatusNotFound, "this digest names a graph; get it from /v1/graphs/%s", digest)
		}
		if format == contract.FormatJSON {
			_, err := w.Write(columns)
			return err
		}
		points, err := pointfile.FromJSON(columns)
		if err != nil {
			return err
		}
		return points.WriteCSV(w)
	})
}

// serveStored answers with a part of a spec that is stored apart from it.
func (s *server) serveStored(
	w http.ResponseWriter, r *http.Request, digest, name string, askedFormat *string,
	write func(encoded []byte, format contract.Format, w io.Writer) error,
) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		format := contract.Format(valueOr(askedFormat, string(contract.FormatJSON)))
		if format != contract.FormatJSON && format != contract.FormatCsv {
			return problem.New(http.StatusBadRequest, "format must be json or csv")
		}
		err := s.backend.DeliverStored(ctx, w, tableHeaders(format, digest[:min(len(digest), 12)], name), digest,
			func(encoded []byte, w io.Writer) error { return write(encoded, format, w) })
		if errors.Is(err, store.ErrNoGraph) && name == "points" {
			return problem.New(http.StatusNotFound, "no such list of points; one is kept only while a sweep uses it")
		}
		return err
	})
}
