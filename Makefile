# Modules are the library and, so that its users do not download Beam, the Beam transforms.
MODULES := $(patsubst %/go.mod,%,$(wildcard ./go.mod convert/beamio/go.mod))
TOOLS := $(CURDIR)/.tools
LINT := $(TOOLS)/golangci-lint-v2.15.0/golangci-lint

.PHONY: test lint tools

# The race detector slows the tests that move much data tenfold, so it gets the short run.
test: tools
	for module in $(MODULES); do (cd $$module && go test ./...) || exit 1; done
	go test -race -short ./convert/... ./internal/pipeline/... ./cmd/...
	go test -tags purego -short ./internal/scan/... ./internal/cell/... ./convert/...

tools:
	@scripts/install-test-tools

lint: $(LINT)
	for module in $(MODULES); do (cd $$module && $(LINT) run ./... && go vet ./...) || exit 1; done

$(LINT):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
