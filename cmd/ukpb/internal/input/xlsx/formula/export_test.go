package formula

// NewBrief returns an engine with a tenth of the free work. All of it can take so
// long that the fuzzer sees a hang.
func NewBrief(book Book) *Engine {
	e := New(book)
	e.work /= 10
	return e
}
