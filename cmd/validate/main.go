// Command validate runs the full comparisons with outside values, and rewrites the tables of docs/validation.md. It
// fails if a value is out of tolerance.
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

// page is the document, with the failures found while its tables are filled in.
type page struct {
	text     []byte
	failures []error
}

func validate(ctx context.Context) error {
	text, err := os.ReadFile(document)
	if err != nil {
		return fmt.Errorf("run this from the repository's root: %w", err)
	}
	p := &page{text: text}
	p.compare("master equation", masterTables)(validation.MasterEquation(ctx, 200_000, 5000))
	p.compare("ensembles", deviations)(validation.Ensembles(ctx, 20_480))
	p.compare("published", publishedTables)(validation.Published(ctx, 10_000))
	p.compare("network moments", deviations)(validation.NetworkMoments(ctx, 200_000))
	p.compare("network quorums", deviations)(validation.NetworkQuorums(ctx, 200_000))
	p.compare("typed forms", deviations)(validation.TypedForms(ctx, 10_000))
	p.compare("network fixed points", tolerances)(validation.NetworkFixedPoints())
	p.compare("closed forms", values("Exact"))(validation.ClosedFormBifurcations(ctx))
	p.compare("noisy voter", tolerances)(validation.NoisyVoter(ctx, 100_000))
	p.compare("network solutions", tolerances)(validation.NetworkSolutions(ctx))
	p.compare("stationary solutions", tolerances)(validation.StationarySolutions(ctx))
	p.compare("solved quorums", values("Exact"))(validation.SolvedQuorums(ctx, 200_000, 1000))
	p.compare("space exact", deviations)(validation.SpaceExact(ctx, 100_000))
	p.compare("space simulated", deviations)(validation.SpaceSimulated(ctx, 20_000))
	p.compare("complete graph", deviations)(validation.EveryoneHeard(ctx, validation.CompleteGraph, 20_000))
	p.compare("all in range", deviations)(validation.EveryoneHeard(ctx, validation.AllInRange, 5000))
	p.compare("space closed forms", values("Exact"))(validation.SpaceClosedForms(ctx, 100_000))
	p.compare("kilobots", values("Theirs"))(validation.Kilobots(ctx, 2000))
	p.cover("coverage")(validation.Coverages(ctx, 400))
	p.cover("settled coverage")(validation.SettledCoverages(ctx, 1200, 7))
	return errors.Join(append(p.failures, os.WriteFile(document, p.text, 0o644))...)
}

// fill replaces the tables between a marker of that name and the next end.
func (p *page) fill(name, tables string) {
	marked := regexp.MustCompile(`(?s)<!-- ` + name + ` -->.*?<!-- end -->`)
	if !marked.Match(p.text) {
		p.failures = append(p.failures, fmt.Errorf("%s has no place for %q", document, name))
	}
	p.text = marked.ReplaceAllLiteral(p.text, []byte("<!-- "+name+" -->\n"+tables+"<!-- end -->"))
}

// compare returns what takes the outcome of some comparisons.
func (p *page) compare(name string, tables func([]validation.Comparison) string) func([]validation.Comparison, error) {
	return func(all []validation.Comparison, err error) {
		if err != nil {
			p.failures = append(p.failures, fmt.Errorf("%s: %w", name, err))
			return
		}
		before := len(p.failures)
		for _, c := range all {
			if !c.Agrees() {
				p.failures = append(p.failures,
					fmt.Errorf("%s: %s is %g, and should be within %g of %g", c.Case, c.Measure, c.Ours, c.Tolerance, c.Theirs))
			}
		}
		log.Printf("%s: %d values compared, %d out of tolerance", name, len(all), len(p.failures)-before)
		p.fill(name, tables(all))
	}
}

// cover is compare for coverages.
func (p *page) cover(name string) func([]validation.Coverage, error) {
	return func(all []validation.Coverage, err error) {
		if err != nil {
			p.failures = append(p.failures, fmt.Errorf("%s: %w", name, err))
			return
		}
		for _, c := range all {
			if !c.Honest() {
				p.failures = append(p.failures, fmt.Errorf("%s: %d of %d intervals hold %s", c.Case, c.Held, c.Seeds, c.Measure))
			}
		}
		log.Printf("%s: %d measures over %d seeds", name, len(all), all[0].Seeds)
		p.fill(name, coverageTable(all))
	}
}
