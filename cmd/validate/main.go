// Command validate runs the full comparisons with outside values, and rewrites the
// tables of docs/validation.md. It fails if a value is out of tolerance.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"

	"waggle/internal/validation"
)

const document = "docs/validation.md"

func main() {
	if err := validate(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func validate(ctx context.Context) error {
	page, err := os.ReadFile(document)
	if err != nil {
		return fmt.Errorf("run this from the repository's root: %w", err)
	}
	fill := func(name, tables string) {
		marked := regexp.MustCompile(`(?s)<!-- ` + name + ` -->.*?<!-- end -->`)
		page = marked.ReplaceAllLiteral(page, []byte("<!-- "+name+" -->\n"+tables+"<!-- end -->"))
	}
	var failures []error
	for _, part := range []struct {
		name    string
		compare func() ([]validation.Comparison, error)
		tables  func([]validation.Comparison) string
	}{
		{"master equation", func() ([]validation.Comparison, error) { return validation.MasterEquation(ctx, 200_000, 5000) }, masterTables},
		{"ensembles", func() ([]validation.Comparison, error) { return validation.Ensembles(ctx, 20_480) }, deviations},
		{"published", func() ([]validation.Comparison, error) { return validation.Published(ctx, 10_000) }, publishedTables},
	} {
		comparisons, err := part.compare()
		if err != nil {
			return err
		}
		before := len(failures)
		for _, c := range comparisons {
			if !c.Agrees() {
				failures = append(failures, fmt.Errorf("%s: %s is %g, and should be within %g of %g", c.Case, c.Measure, c.Ours, c.Tolerance, c.Theirs))
			}
		}
		fmt.Printf("%s: %d values compared, %d out of tolerance\n", part.name, len(comparisons), len(failures)-before)
		fill(part.name, part.tables(comparisons))
	}
	coverages, err := validation.Coverages(ctx, 400, 2_000_000, `"realizations": 1000`, `"realizations": 100000, "precision": {"chi": 0.03}`)
	if err != nil {
		return err
	}
	for _, c := range coverages {
		fmt.Printf("coverage with %s: %d of %d\n", c.Setting, c.Held, c.Seeds)
		if !c.Honest() {
			failures = append(failures, fmt.Errorf("with %s, the intervals do not hold χ 95%% of the time", c.Setting))
		}
	}
	fill("coverage", coverageTable(coverages))
	return errors.Join(append(failures, os.WriteFile(document, page, 0o644))...)
}
