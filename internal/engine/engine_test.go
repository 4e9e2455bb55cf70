package engine

import (
	"reflect"
	"testing"
)

func TestOnlyThePresentVersionHasTheZeroRules(t *testing.T) {
	for version := 1; version <= Version; version++ {
		if isZero := reflect.ValueOf(RulesOf(version)).IsZero(); isZero != (version == Version) {
			t.Errorf("version %d has %+v", version, RulesOf(version))
		}
	}
}

func TestAVersionLacksTheWarningsOfLaterOnes(t *testing.T) {
	if Gives(RulesOf(1), "changes_mind") || Gives(RulesOf(1), "deadlock") || Gives(RulesOf(2), "deadlock") ||
		!Gives(RulesOf(2), "changes_mind") || !Gives(RulesOf(1), "switching") {
		t.Error("a version has the wrong warnings")
	}
}
