package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"net/http"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/render"
	"waggle/internal/spec"
)

// fixedPointsView is in the page itself, because a spec that is not stored has no address.
type fixedPointsView struct {
	Kind     string // of figure, or empty for the default
	Kinds    []string
	Figure   template.URL
	NoFigure string // why there is none
	Table    tableView
	Unlisted int // rows beyond those shown
}

// figureOptions takes the kind of figure from the button that was pressed, or else from the figure on show.
func figureOptions(r *http.Request) render.Options {
	return render.Options{
		Figure: cmp.Or(r.PostFormValue("figure"), r.PostFormValue("shown")),
		Narrow: r.PostFormValue("layout") == string(contract.LayoutNarrow),
	}
}

// figureKinds lists the figures that a spec's fixed points have.
func figureKinds(s *design.Sweep) []string {
	kinds := []string{"branches"}
	if len(s.Axes) > 1 || len(s.Listed()) > 1 {
		kinds = append(kinds, "phases")
	}
	if analysis.HasPlane(s.Cell(0)) {
		kinds = append(kinds, "portrait")
	}
	return kinds
}

func (s Site) fixedPoints(ctx context.Context, checked *design.Sweep, options render.Options) (*fixedPointsView, error) {
	var view *fixedPointsView
	err := s.Backend.Heavy(ctx, func(ctx context.Context) error {
		found := render.FixedPoints(ctx, checked, options, s.Backend.Kernel)
		digest, err := found.Digest()
		if err != nil {
			return err
		}
		unlisted := max(len(digest.Rows)-pageRows, 0)
		digest.Rows = digest.Rows[:len(digest.Rows)-unlisted]
		view = &fixedPointsView{
			Kind:     options.Figure,
			Kinds:    figureKinds(checked),
			Table:    viewOf(digest, checked),
			Unlisted: unlisted,
		}
		var svg bytes.Buffer
		err = found.Write(&svg, contract.FormatSvg)
		if refusal, refused := errors.AsType[spec.Faults](err); refused {
			view.NoFigure = refusal.Error()
			return nil
		}
		view.Figure = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))
		return err
	})
	return view, err
}

// downloadFixedPoints answers only once the file is whole, so that an error can still be shown in the form.
func (s Site) downloadFixedPoints(
	ctx context.Context, w http.ResponseWriter, checked *design.Sweep, options render.Options, format contract.Format,
) (answered bool, err error) {
	options.Narrow = false // a file is not for this screen
	headers := http.Header{
		"Content-Type":        {format.ContentType()},
		"Content-Disposition": {fmt.Sprintf("attachment; filename=%q", format.FileName(checked.Name, "fixed-points"))},
	}
	return s.Backend.Deliver(ctx, w, headers, func(ctx context.Context, file io.Writer) error {
		return render.FixedPoints(ctx, checked, options, s.Backend.Kernel).Write(file, format)
	})
}
