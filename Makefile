# `make` and `make test` need only Go and a C compiler. `make help` lists the rest.

GO          ?= go
PYTHON      ?= python3
ZIG         ?= zig
PREFIX      ?= /usr/local
FUZZ_TIME   ?= 10m
BENCH_FLAGS ?=

VERSION := $(shell sed -n 's/.*Version = "\(.*\)"/\1/p' internal/query/version.go)
GOOS    := $(shell $(GO) env GOOS)
GOARCH  := $(shell $(GO) env GOARCH)
BUILD   := $(GO) build -trimpath -ldflags='-s -w'
# Some tests build the library and the command, which Go's test cache cannot see.
TEST    := $(GO) test -count=1
# The benchmarks are a module of their own.
BENCH   := cmd/ukpb-bench
SHA256  := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

# SQLite derives the entry point from the library's name, so only its suffix varies.
suffix_darwin  := dylib
suffix_windows := dll
LIBRARY := dist/ukpb.$(or $(suffix_$(GOOS)),so)
COMMAND := dist/ukpb$(shell $(GO) env GOEXE)
RELEASE := ukpb-$(VERSION)-$(GOOS)-$(GOARCH)

.PHONY: all command library test quick race soak fuzz lint bench bench-go bench-command plot cross dist release install clean version help

all: command library ## build the command and the loadable library in dist/

command: ## build only the command, which needs no C compiler
	CGO_ENABLED=0 $(BUILD) -o $(COMMAND) ./cmd/ukpb

library: ## build only the loadable library
	CGO_ENABLED=1 $(BUILD) -buildmode=c-shared -o $(LIBRARY) ./cmd/ukpb-ext
	@rm -f dist/ukpb.h

# Without cgo, the hosts' suite runs on ncruces in place of mattn. vtab goes last
# and alone, because only then does go test show its notice that the sqlite3
# shell was skipped.
test: ## run the tests
	$(TEST) $$($(GO) list ./... | grep -v '/vtab$$')
	cd $(BENCH) && $(TEST) ./...
	CGO_ENABLED=0 $(TEST) -skip /modernc ./vtab ./docs ./examples
	cd vtab && $(TEST)

# Go's cache skips the packages that an edit cannot have changed.
quick: ## run the tests to run after each edit: SQL on modernc alone, and no capped processes
	CGO_ENABLED=0 $(GO) test -short -skip /ncruces ./solver/... ./internal/... ./cmd/... ./vtab ./docs

# ncruces is long to compile, and its own tests have no goroutines.
race: ## run the tests under the race detector
	$(TEST) -race -timeout 30m $$($(GO) list ./... | grep -v '/ncruces$$')

soak: ## run the tests at full length
	UKPB_SOAK=1 $(TEST) -timeout 2h ./...
	UKPB_SOAK=1 $(TEST) -timeout 2h -race -run Pool ./vtab

# Go would spend up to a minute shrinking each input that reaches new code.
fuzz: ## run every fuzz target for FUZZ_TIME
	@set -e; list=$$($(GO) test -list '^Fuzz' ./...) || { echo "$$list"; exit 1; }; \
	echo "$$list" | awk '/^Fuzz/ { name[n++] = $$1 } /^ok/ { while (n) print $$2, name[--n] }' | \
	while read -r package target; do \
		echo "$$target in $$package"; \
		$(GO) test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZ_TIME) -fuzzminimizetime 200x "$$package"; \
	done

# A cache shared by checkouts replays findings under the paths of another, where
# the linter cannot read the directives that excuse them.
lint: export GOLANGCI_LINT_CACHE := $(CURDIR)/.cache/lint
lint: ## run go vet and golangci-lint
	$(GO) vet ./...
	golangci-lint run
	cd $(BENCH) && $(GO) vet ./... && golangci-lint run

bench: bench-command ## compare the solver with others; see BENCH_FLAGS=-help
	@dist/ukpb-bench $(BENCH_FLAGS)

bench-go: ## run the Go benchmarks
	$(GO) test -p 1 -timeout 1h -run '^$$' -bench . ./...
	$(GO) test -C $(BENCH) -p 1 -timeout 1h -run '^$$' -bench . ./...

bench-command:
	@$(GO) build -C $(BENCH) -o "$(CURDIR)/dist/" .

plot: bench-command ## measure and redraw docs/capacity.svg
	dist/ukpb-bench -plot docs/capacity.svg

cross: ## build the command for macOS and Windows in dist/cross/
	set -e; for os in darwin windows; do for arch in amd64 arm64; do \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch $(BUILD) -o dist/cross/$$os-$$arch/ ./cmd/ukpb; \
	done; done

# The wheel goes first, because its builder refuses a library that cannot load.
dist: all ## pack the archive, the wheel and their checksums; needs Python
	rm -rf dist/$(RELEASE) dist/*.tar.gz dist/*.whl
	GO=$(GO) .ci/notices ./cmd/ukpb-ext > dist/NOTICES
	$(PYTHON) cmd/ukpb-ext/python/build_wheel.py $(VERSION) $(GOOS) $(GOARCH) $(LIBRARY) LICENSE dist/NOTICES
	rm dist/NOTICES
	mkdir dist/$(RELEASE)
	cp $(COMMAND) $(LIBRARY) schema.sql LICENSE dist/$(RELEASE)
	GO=$(GO) .ci/notices ./cmd/ukpb ./cmd/ukpb-ext > dist/$(RELEASE)/NOTICES
	tar -C dist -czf dist/$(RELEASE).tar.gz $(RELEASE)
	rm -r dist/$(RELEASE)
	cd dist && $(SHA256) *.tar.gz *.whl > SHA256SUMS

release: ## pack the archives, wheels and npm package of every platform; needs Python and zig
	@GO=$(GO) PYTHON=$(PYTHON) ZIG=$(ZIG) .ci/release $(VERSION)
	cd dist && $(SHA256) *.tar.gz *.zip *.whl *.tgz > SHA256SUMS

install: all ## install under DESTDIR and PREFIX
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/lib" "$(DESTDIR)$(PREFIX)/share/ukpb"
	install -m 755 $(COMMAND) "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(LIBRARY) "$(DESTDIR)$(PREFIX)/lib"
	install -m 644 schema.sql LICENSE "$(DESTDIR)$(PREFIX)/share/ukpb"

clean: ## remove dist/
	rm -rf dist

version: ## print the version
	@echo $(VERSION)

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-10s%s\n", $$1, $$2 }' Makefile
