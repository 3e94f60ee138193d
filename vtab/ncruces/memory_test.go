package ncruces_test

import (
	"fmt"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"github.com/ukpb/ukpb/vtab/ncruces"
)

// The driver panics when any statement has used up its connection's memory. If
// that comes while ukpb reads a source, SQLite must still clean up.
func TestSourcePastTheConnectionsMemory(t *testing.T) {
	if err := ncruces.Register(); err != nil {
		t.Fatal(err)
	}
	db, err := sqlite3.OpenContext(sqlite3.WithMaxMemory(t.Context(), 4<<20), ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"randomblob(8e6)", "zeroblob(8e6)"} {
		func() {
			defer func() {
				if cause := recover(); fmt.Sprint(cause) != sqlite3.NOMEM.Error() {
					t.Errorf("%s: got error %v, panic %v", name, err, cause)
				}
			}()
			err = db.Exec(`DROP VIEW IF EXISTS fat; CREATE VIEW fat AS SELECT ` + name + ` AS name, 1 AS weight, 1 AS profit;
				SELECT * FROM ukpb_solve('fat', 1)`)
		}()
	}
	if err := db.Exec(`VACUUM; SELECT * FROM ukpb_solve('[{"weight": 2, "profit": 3}]', 7)`); err != nil {
		t.Error("afterwards:", err)
	}
	if err := db.Close(); err != nil {
		t.Error(err)
	}
}
