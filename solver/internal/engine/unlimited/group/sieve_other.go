//go:build !amd64 || purego

package group

import "github.com/ukpb/ukpb/solver/internal/base/model"

func (*Scan) siftFast(*Sieve, []model.Item, model.Item, int) (passed uint64, ok bool) {
	return 0, false
}
