package backend

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"strings"
	"unicode"

	"github.com/google/uuid"

	"waggle/api/internal/problem"
	"waggle/internal/design"
	"waggle/internal/lib/jsondoc"
	"waggle/store"
)

// minPrefix keeps a small number, such as a cell's, from naming a sweep.
const minPrefix = 4

// Resolve finds the sweep that an id, or the start of one, names. A whole id is not looked up.
func (b *Backend) Resolve(ctx context.Context, id string) (uuid.UUID, error) {
	if whole, err := uuid.Parse(id); err == nil {
		return whole, nil
	}
	if len(id) < minPrefix {
		return uuid.Nil, problem.New(http.StatusNotFound, "no such sweep; give %d or more characters of an id", minPrefix)
	}
	found, err := b.Store.Resolve(ctx, id)
	switch {
	case err != nil:
		return uuid.Nil, err
	case len(found) == 0:
		return uuid.Nil, store.ErrNotFound
	case len(found) > 1:
		return uuid.Nil, problem.New(http.StatusConflict,
			"several sweeps start with %s, such as %s and %s", id, found[0], found[1])
	}
	return found[0], nil
}

// Status reads a sweep by an id that may be anything.
func (b *Backend) Status(ctx context.Context, id string) (store.Sweep, error) {
	ctx, cancel := context.WithTimeout(ctx, QuickTimeout)
	defer cancel()
	whole, err := b.Resolve(ctx, id)
	if err != nil {
		return store.Sweep{}, err
	}
	return b.Store.Sweep(ctx, whole)
}

// Submit stores a sweep.
func (b *Backend) Submit(ctx context.Context, s *design.Sweep, origin store.Origin) (store.Sweep, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*QuickTimeout)
	defer cancel()
	origin.Source = printable(origin.Source)
	submitted, err := b.Store.Submit(ctx, s, origin)
	if err == nil {
		b.logger.Info("sweep accepted", "sweep", submitted.ID, "name", submitted.Name, "cells", submitted.Cells)
	}
	return submitted, err
}

// Load reads a sweep and its spec. Call it before reading rows, so that rows beside a final state are final.
func (b *Backend) Load(ctx context.Context, id string) (store.Sweep, *design.Sweep, error) {
	status, err := b.Status(ctx, id)
	if err == nil {
		err = store.CheckEngine(status.EngineVersion)
	}
	if err != nil {
		return status, nil, err
	}
	s, err := b.Store.Design(ctx, status.ID)
	return status, s, err
}

// LoadCell is Load for one cell.
func (b *Backend) LoadCell(ctx context.Context, id string, index int) (store.Sweep, *design.Sweep, design.Cell, error) {
	status, s, err := b.Load(ctx, id)
	if err != nil {
		return status, nil, design.Cell{}, err
	}
	if index < 0 || index >= s.Cells() {
		last := s.Cells() - 1
		return status, nil, design.Cell{}, problem.New(http.StatusNotFound, "no such cell; this sweep's count from 0 to %d", last)
	}
	return status, s, s.Cell(index), nil
}

// printable makes a file's name safe on one line of a terminal, and cuts a long one short.
func printable(source string) string {
	return fmt.Sprintf("%.200s", strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) {
			return unicode.ReplacementChar
		}
		return c
	}, source))
}

// Cancel ends a sweep, unless it has ended.
func (b *Backend) Cancel(ctx context.Context, id string) (store.Sweep, error) {
	whole, err := b.Resolve(ctx, id)
	if err != nil {
		return store.Sweep{}, err
	}
	return b.Store.Cancel(ctx, whole)
}

// Delete removes a sweep.
func (b *Backend) Delete(ctx context.Context, id string) error {
	whole, err := b.Resolve(ctx, id)
	if err != nil {
		return err
	}
	return b.Store.Delete(ctx, whole)
}

// Title is a sweep's name, or else its file, model and axes, such as "mine.json: les over noise × swarm_size".
func Title(s store.Sweep) string {
	if s.Name != "" {
		return s.Name
	}
	// The tree is enough. Reading the spec would expand its model and axes, for every sweep of a list.
	root, _ := jsondoc.Parse(s.Spec, math.MaxInt)
	title := "typed model"
	if model := root.Get("model"); model != nil && model.Kind == jsondoc.String {
		title = model.Text
	} else if variants := root.Get("variants"); variants != nil {
		title = fmt.Sprint(len(variants.Items), " variants")
	}
	if vary := root.Get("vary"); vary != nil && len(vary.Keys) > 0 {
		title += " over " + strings.Join(vary.Keys, " × ")
	}
	if s.Source != "" {
		title = s.Source + ": " + title
	}
	return title
}
