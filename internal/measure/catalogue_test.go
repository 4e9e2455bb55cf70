package measure

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"waggle"
)

var (
	plainCell = Traits{Options: 1, Simulated: true, HasPlateau: true, HasResponse: true}
	fullCell  = Traits{Options: 1, Simulated: true, HasPlateau: true, HasResponse: true, HasQuorum: true, HasDetail: true}
	spaceCell = Traits{Options: 1, Simulated: true, HasPlateau: true, HasQuorum: true, HasDetail: true, InSpace: true}
)

func names(columns []Column) (all []string) {
	for _, c := range columns {
		all = append(all, c.Name)
	}
	return all
}

func codes() (all []string) {
	for _, w := range Warnings() {
		all = append(all, string(w))
	}
	return all
}

// quoted lists what a text has between backticks.
func quoted(text string) (all []string) {
	for _, match := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(text, -1) {
		all = append(all, match[1])
	}
	return all
}

func sameSet(t *testing.T, what string, documented, catalogued []string) {
	t.Helper()
	if a, b := slices.Sorted(slices.Values(documented)), slices.Sorted(slices.Values(catalogued)); !slices.Equal(a, b) {
		t.Errorf("%s:\n%v\nbut the catalogue has\n%v", what, a, b)
	}
}

func TestTheContractAndTheCatalogueAgree(t *testing.T) {
	type schema struct {
		Description string
		Required    []string
		Properties  map[string]struct {
			Description string
			Items       struct{ Enum []string }
		}
	}
	var contract struct {
		Components struct {
			Schemas struct {
				Row  schema `yaml:"ResultRow"`
				Spec schema `yaml:"Spec"`
			}
		}
	}
	if err := yaml.Unmarshal(waggle.OpenAPI, &contract); err != nil {
		t.Fatal(err)
	}
	row := contract.Components.Schemas.Row
	ofTheCell := []string{"cell", "response", "response_type", "threshold", "steepness", "quality_1"}
	ofOptions := slices.DeleteFunc(quoted(row.Description), func(name string) bool { return !strings.HasSuffix(name, "_1") })
	ofAStudy := []string{"variant", "ratio", "ratio_sem"}
	sameSet(t, "the columns", slices.AppendSeq(ofOptions, maps.Keys(row.Properties)),
		slices.Concat(names(Columns(fullCell, spaceCell)), ofTheCell, ofAStudy))
	sameSet(t, "the required columns", append(row.Required, "quality_1"), append(names(Columns(Traits{})), ofTheCell...))
	warnings := codes()
	for _, w := range RatioWarnings() {
		warnings = append(warnings, string(w))
	}
	sameSet(t, "the warnings", row.Properties["warnings"].Items.Enum, slices.Compact(slices.Sorted(slices.Values(warnings))))
	precision := strings.Replace(contract.Components.Schemas.Spec.Properties["precision"].Description, `{"chi": 0.01}`, "chi", 1)
	precision, _, _ = strings.Cut(precision, "observed names")
	sameSet(t, "the names under precision", quoted(precision), names(PrecisionColumns(nil)))
}

func TestTheManualAndTheCatalogueAgree(t *testing.T) {
	page, err := waggle.Manual.ReadFile("docs/measures.md")
	if err != nil {
		t.Fatal(err)
	}
	byHeading, heading := map[string][]string{}, ""
	for line := range strings.Lines(strings.ReplaceAll(string(page), "_α", "_1")) {
		switch cells := strings.Split(line, "|"); {
		case !strings.HasPrefix(line, "|"):
			heading = ""
		case heading == "":
			heading = "first column: " + strings.TrimSpace(cells[1])
		default:
			byHeading[heading] = append(byHeading[heading], quoted(cells[1])...)
		}
	}
	measures := slices.DeleteFunc(Columns(fullCell, spaceCell), func(c Column) bool { return c.suffix == errorSuffix })
	sameSet(t, "the columns", byHeading["first column: Column"], names(measures))
	sameSet(t, "the warnings", byHeading["first column: Code"], codes())
}

func TestEveryEntryIsComplete(t *testing.T) {
	for _, e := range catalogue {
		if e.meaning == "" || (e.kind == Number) != ((e.value == nil) != (e.estimate == nil)) || e.precision != nil && e.estimate == nil {
			t.Errorf("%q is %+v", e.name, e)
		}
	}
	for _, e := range warningCatalogue {
		if e.meaning == "" || (e.passesOn.entry().code == "") != (e.under == nil) {
			t.Errorf("%q is %+v", e.code, e)
		}
	}
}

func TestCellsOfDifferentTraitsShareATable(t *testing.T) {
	one := Traits{Options: 2, Simulated: true, Observed: []string{"a", "b"}}
	other := Traits{Options: 3, HasQuorum: true, Observed: []string{"b"}}
	ofOne := Summary{Realizations: 9, PLead: []float64{1, 2}, Observed: []Observed{{SD: 3}, {SD: 4}}}
	ofOther := Summary{Realizations: 1, PLead: []float64{5, 6, 7}, Observed: []Observed{{SD: 8}}, Quorum: QuorumSummary{TimeSD: 10}}
	columns, none := Columns(one, other), math.NaN()
	for name, want := range map[string][2]float64{
		"realizations": {9, none}, "p_lead_2": {2, 6}, "p_lead_3": {none, 7}, "a_sd": {3, none}, "b_sd": {4, 8}, "t_quorum_sd": {none, 10},
	} {
		c := columns[slices.Index(names(columns), name)]
		got := [2]float64{c.Estimate(one, &ofOne).Value, c.Estimate(other, &ofOther).Value}
		if !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}

func TestLookupGivesLabelsAndErrorColumns(t *testing.T) {
	for name, want := range map[string][3]string{
		"t_ss": {"settling time t", "ss", "t_ss_sem"}, "t_ss_sem": {"t_ss_sem"}, "t_quorum_sd": {"spread of the time to the quorum"},
		"p_lead_12": {"probability of leading P", "12"}, "p_quorum_2": {"share that decides for option 2"},
		"margin": {"margin", "", "margin_sem"}, "p_lead_": {}, "p_lead_1x": {}, "f_best_sem": {}, "": {},
	} {
		if c, ok := Lookup(name, "margin"); [3]string{c.Label, c.Subscript, c.ErrorColumn} != want || ok != (want[0] != "") {
			t.Errorf("%q gives %+v", name, c)
		}
	}
}

func TestPeopleSeeTheMeasuresThatExistUnderTheirRule(t *testing.T) {
	toQuorum := Traits{Options: 2, Simulated: true, HasQuorum: true, Observed: []string{"x"}}
	everything := fullCell
	everything.Observed = []string{"x"}
	for _, c := range []struct {
		traits Traits
		rule   Rule
		want   string
	}{
		{plainCell, Band, "realizations f_best p_best t_ss psi chi"},
		{everything, Fluctuation, "realizations f_best p_best t_ss p_decided p_correct t_quorum psi chi x"},
		{toQuorum, Fluctuation, "realizations p_decided p_correct t_quorum"},
		{toQuorum, Quorum, "realizations f_best p_decided p_correct t_quorum psi"},
		{Traits{Options: 2, HasPlateau: true}, Fluctuation, "p_best"},
		{Traits{Simulated: true, HasPlateau: true, HasResponse: true, Observed: []string{"x"}}, Fluctuation, "realizations x"},
	} {
		if got := strings.Join(names(ForPeople(c.rule, c.traits)), " "); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}

func TestPrecisionIsRefusedWhereTheMeasureCannotExist(t *testing.T) {
	for want, traits := range map[string]Traits{
		"chi psi p_best t_ss p_correct t_quorum x": fullCell, "chi psi p_best t_ss x": plainCell, "psi p_correct t_quorum": {Options: 2, HasQuorum: true},
		"x": {HasPlateau: true, HasResponse: true},
	} {
		allowed := slices.DeleteFunc(PrecisionColumns([]string{"x"}), func(c Column) bool { return c.WhyNoPrecision(traits) != "" })
		if got := strings.Join(names(allowed), " "); got != want {
			t.Errorf("%+v allows %s", traits, got)
		}
	}
}
