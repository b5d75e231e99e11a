version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, lll, misspell, nilerr, revive, unconvert, unparam, usestdlibvars, wastedassign]
  exclusions:
    rules:
      # A struct tag cannot be wrapped.
      - { linters: [lll], source: '^\s*\w+ +\S+ +`json:".*"`$' }
  settings:
    lll:
      line-length: 120
      tab-width: 1
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    # The import directions of docs/architecture.md. Tests may import anything.
    depguard:
      rules:
        model:
          files: ["${base-path}/model/**", "!${base-path}/model/internal/modeltest/**", "!$test"]
          allow: [$gostd, example.com/milp/model, example.com/milp/internal/files/atomicfile, example.com/milp/internal/files/plaintext]
        backends:
          files: ["${base-path}/backends/**", "!$test"]
          allow:
            - $gostd
            - example.com/milp/backends
            - example.com/milp/model
            - example.com/milp/internal/base/epsilon
            - example.com/milp/internal/base/timeshare
            - github.com/ebitengine/purego
            - golang.org/x/sys
        frh:
          files: ["${base-path}/frh/*.go", "!$test"]
          allow: [$gostd, example.com/milp/backends, example.com/milp/model, example.com/milp/internal/base/timeshare]
        problems:
          files: ["${base-path}/problems/**", "!$test"]
          allow:
            - $gostd
            - example.com/milp/problems
            - example.com/milp/problems/internal/rules
            - example.com/milp/problems/tou # whose tariff a shop shares
            - example.com/milp/internal/schema
            - example.com/milp/internal/base/numbering
            - example.com/milp/internal/files/walltime
        checker:
          files: ["$all", "!${base-path}/problems/**", "!$test"]
          deny:
            - { pkg: example.com/milp/problems/internal/rules, desc: the checker shares no code with what it judges }
        formulations:
          files: ["${base-path}/formulations/**", "!$test"]
          deny:
            - { pkg: example.com/milp/heuristics, desc: a formulation knows no heuristic }
        heuristics:
          files: ["${base-path}/heuristics/**", "${base-path}/internal/*/*search/**", "!$test"]
          deny:
            - { pkg: example.com/milp/formulations, desc: a heuristic needs no model }
            - { pkg: example.com/milp/model, desc: a heuristic needs no model }
            - { pkg: example.com/milp/backends, desc: a heuristic needs no solver }
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          allow: [$gostd, example.com/milp/internal/base, example.com/milp/backends$, golang.org/x/sys, gonum.org/v1/gonum]
        prover:
          files: ["${base-path}/internal/prover/*.go", "!$test"]
          allow: [$gostd, example.com/milp/internal/base]
        # Whatever is shared stays apart from any one problem.
        shared:
          files:
            - ${base-path}/internal/{catalog,files,prover,report,schema,solve,cli}/**
            - "!$test"
          deny:
            - { pkg: example.com/milp/problems/, desc: it must serve any registered problem }
            - { pkg: example.com/milp/formulations/, desc: it must serve any registered problem }
            - { pkg: example.com/milp/heuristics/, desc: it must serve any registered problem }
            - { pkg: example.com/milp/internal/tou, desc: it must serve any registered problem }
            - { pkg: example.com/milp/internal/flowshop, desc: it must serve any registered problem }
            - { pkg: example.com/milp/internal/hybridflow, desc: it must serve any registered problem }
            - { pkg: example.com/milp/internal/jobshop, desc: it must serve any registered problem }
            - { pkg: example.com/milp/internal/shop, desc: it must serve any registered problem }
        solve:
          files: ["$all", "!${base-path}/*.go", "!${base-path}/internal/solve/*.go", "!$test"]
          deny:
            - { pkg: example.com/milp/internal/solve, desc: go through the root package }
        front-door:
          files: ["$all", "!${base-path}/experiment/**", "!${base-path}/internal/cli/**", "!${base-path}/cmd/**", "!$test"]
          deny:
            - { pkg: example.com/milp$, desc: only experiment and the command stand above the root package }
            - { pkg: example.com/milp/experiment, desc: only the command stands above experiment }
        command:
          files: ["$all", "!${base-path}/cmd/**", "!$test"]
          deny:
            - { pkg: example.com/milp/internal/cli, desc: only main runs the command }
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
