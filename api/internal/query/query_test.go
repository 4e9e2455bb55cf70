package query_test

import (
	"fmt"
	"strings"
	"testing"

	"waggle/api/internal/query"
)

var known = []string{"dry_run", "settling", "format", "wait", "count", "first", "x", "y", "by"}

func ExampleCheck() {
	fmt.Println(query.Check("dryrun=true", known))
	fmt.Println(query.Check("dry_run=true&utm_source=mail", known))
	// Output:
	// there is no parameter "dryrun"; did you mean "dry_run"?
	// <nil>
}

func TestNearMissesAreRefusedWithTheRightName(t *testing.T) {
	for name, slips := range map[string]string{
		"dry_run":  "dry-run=true dryRun=true DRY_RUN=1 dry=1 dry_rn=1 dry+run=1 dryrun ?dry_run=true dry_run=true;a=1",
		"settling": "settle=band settled=band setling=band settling_rule=band rule=band a=1&amp;settling=band",
		"format":   "fromat=csv formats=csv Format=csv fmt=csv format[]=csv format=%zz",
		"wait":     "waiting=3 wait_seconds=3 timeout=3 wiat=3",
		"x":        "X=t x_axis=t",
	} {
		for raw := range strings.FieldsSeq(slips) {
			err := query.Check(raw, known)
			if err == nil || !strings.Contains(err.Error(), `mean "`+name+`"`) && !strings.HasPrefix(err.Error(), name+" ") {
				t.Errorf("%s: %v", raw, err)
			}
		}
	}
}

func TestOtherParametersAreIgnored(t *testing.T) {
	const others = "t=1 _=1 v=2 id=3 done=5 token=a from=b country=c nocache x-request-id=4 a=1;b=2 a=%zz =1 && format=csv&x=t"
	for raw := range strings.FieldsSeq(others) {
		if err := query.Check(raw, known); err != nil {
			t.Errorf("%s: %v", raw, err)
		}
	}
}
