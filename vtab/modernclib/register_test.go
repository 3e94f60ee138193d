package modernclib_test

import (
	"database/sql"
	"testing"

	_ "modernc.org/sqlite" // one of the drivers on the library; .ci/installs tries glebarez

	"github.com/ukpb/ukpb/vtab/modernclib"
)

func TestRegisterServesADriver(t *testing.T) {
	for range 2 {
		if err := modernclib.Register(); err != nil {
			t.Fatal(err)
		}
	}
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	var count int
	err = db.QueryRow(`CREATE TABLE t AS SELECT 2 AS weight, 3 AS profit; SELECT count FROM ukpb_solve('t', 7)`).Scan(&count)
	if err != nil || count != 3 {
		t.Errorf("got %d, error %v; want 3", count, err)
	}
}
