GO ?= go

.PHONY: all test lint
all:
	CGO_ENABLED=0 $(GO) build -o dist/ukpb ./cmd/ukpb
	CGO_ENABLED=1 $(GO) build -buildmode=c-shared -o dist/ukpb.so ./cmd/ukpb-ext

test:
	$(GO) test ./...

lint:
	$(GO) vet ./...
	golangci-lint run
