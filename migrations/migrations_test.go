package migrations_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"waggle/migrations"
)

// Users' databases have run these files, and would never see a change to them.
func TestReleasedMigrationsAreNeverEdited(t *testing.T) {
	for name, want := range map[string]string{
		"00001_sweeps.sql":            "b13d36d0064bf13f66b7ff20c0f42b750ecc9123120088289b54898fbdf1a404",
		"00002_sources_and_costs.sql": "7469424470a1dd401dabc3c37007cbe24589b2fc1c1148215b231afffb412fc1",
	} {
		text, err := migrations.Files.ReadFile(name)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(text)) != want {
			t.Errorf("%s has changed (%v); put the change into a new migration", name, err)
		}
	}
}
