# The recipes live in scripts/, so that this file stays a table of contents.
export CGO_ENABLED ?= 0

.PHONY: demo picture build test test-portable apidiff race test-install test-systems test-slurm lint solvers dist benchmarks clean

demo: build ## Plan the example factory's week, verify the answer and draw it
	@scripts/setup.sh highs lp-solve
	@mkdir -p out
	bin/milp solve examples/factory --time-limit 10s -o out/plan.json -o out/plan.xlsx -o out/plan.html
	bin/milp check examples/factory out/plan.json
	@echo "Open out/plan.html in a browser."

picture: demo ## Redraw docs/images/factory.png from the demo's page
	scripts/picture.sh

build: ## Build bin/milp
	@scripts/setup.sh go
	go build -o bin/milp ./cmd/milp

solvers: build ## Install the solvers and the outside readers that the tests use
	@scripts/setup.sh highs scip lp-solve glpk-utils coinor-cbc

test: solvers ## Run the tests
	scripts/test.sh ./...

test-portable: ## Test the Go code that stands in for the assembly on other processors
	scripts/test.sh -tags purego ./internal/flowshop/... ./heuristics/flowsearch \
		./internal/jobshop/dualresourcesearch ./heuristics/dualsearch

apidiff: ## Compare the exported API with the release's (needs the git history)
	scripts/apidiff.sh

race: solvers ## Run the tests of overlapping solves under the race detector (needs a C compiler)
	CGO_ENABLED=1 go test -race -run 'Overlapping' . ./internal/catalog ./backends/...

test-install: ## Install the last commit from an archive and from a clone, and use it
	scripts/test-install.sh

test-systems: ## Run the Linux ARM64 archive under qemu-user and the Windows one under wine (Debian, x86-64)
	scripts/test-systems.sh

test-slurm: build ## Run a campaign on a one-node Slurm and with GNU parallel (needs root)
	scripts/test-slurm.sh

lint: ## Run go vet and golangci-lint on all Go, and ruff and mypy on the benchmarks
	scripts/lint.sh

dist: ## Build release archives into dist/
	scripts/dist.sh

benchmarks: ## Race CP-SAT and rewrite docs/benchmarks.md; DATA names a folder of public instances
	benchmarks/run.sh $(DATA)

clean:
	rm -rf bin dist out
