// These benchmarks measure the SQL functions on each host.
package sql_test

import (
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

func TestMain(m *testing.M) { hosttest.Main(m) }
