name: CI
on:
  pull_request:
  push:
    branches: [main]
  workflow_call:
permissions:
  contents: read
concurrency:
  group: ci-${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
      - uses: actions/setup-go@4a3601121dd01d1626a1e23e37211e3254c1c06c # v6.4.0
        with:
          go-version-file: test/tools/kubernetes/go.mod
          cache: false
      - uses: actions/cache@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: ~/.cache/aicr-actions/tools
          key: tools-${{ runner.arch }}-${{ hashFiles('test/tools/*/go.*', 'test/rig/tools.ts') }}
      # It uses sudo for Debian packages and for the test cluster.
      - run: .ci/run

  # The committed dist/, as users get it: nothing is installed or built here.
  actions:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
      pull-requests: read # for the dry runs
    env:
      SNAPSHOT: examples/snapshots/eks-h100.yaml
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - id: run
        uses: ./
        with:
          snapshot: ${{ env.SNAPSHOT }}
          intent: training
          no-cluster: true
          deployer: helm
      - id: outdated
        uses: ./
        continue-on-error: true
        with:
          snapshot: examples/snapshots/eks-h100-outdated.yaml
          intent: training
          no-cluster: true
          output: outdated

      - id: snapshot
        uses: ./actions/snapshot
        with:
          source: host
      - id: recipe
        uses: ./actions/recipe
        with:
          snapshot: ${{ env.SNAPSHOT }}
          intent: training
      - id: validate
        uses: ./actions/validate
        with:
          recipe: ${{ steps.recipe.outputs.recipe }}
          snapshot: ${{ env.SNAPSHOT }}
          no-cluster: true
      - id: bundle
        uses: ./actions/bundle
        with:
          recipe: ${{ steps.recipe.outputs.recipe }}
      - uses: ./actions/lint
        with:
          path: ${{ steps.recipe.outputs.recipe }}
      - uses: ./actions/verify
        with:
          bundle: ${{ steps.bundle.outputs.bundle }}
          digest: ${{ steps.bundle.outputs.digest }}
      - id: pr-check
        uses: ./actions/pr-check
        with:
          snapshot: ${{ env.SNAPSHOT }}
          intent: training
          no-cluster: true
          output: pr-check
          comment: false
          upload-sarif: false
      - id: bundle-pr
        uses: ./actions/bundle-pr
        with:
          snapshot: ${{ env.SNAPSHOT }}
          intent: training
          output: bundle-pr
          path: deploy/example
          dry-run: true
      - id: gitops-pr
        uses: ./actions/gitops-pr
        with:
          bundle: ${{ steps.bundle.outputs.bundle }}
          path: deploy/example
          dry-run: true
      - id: drift
        uses: ./actions/drift
        with:
          baseline: examples/snapshots/eks-h100-outdated.yaml
          target: ${{ env.SNAPSHOT }}
          issue: false
          fail-on-drift: false
      - id: health
        uses: ./actions/health
        with:
          filename: test/fixtures/failed-node.yaml
          builtin-policies: true
          fail-on-error: false
      - id: export
        uses: ./actions/export
        with:
          files: outdated/ctrf.json
          event-log: events
          cluster-name: example
      # A hosted runner has no GPU, which must not pass.
      - id: preflight
        uses: ./actions/preflight
        continue-on-error: true
      - uses: ./actions/setup

      - name: Check what the actions did
        env:
          RUN: ${{ steps.run.outputs.status }}
          OUTDATED: ${{ steps.outdated.outcome }} ${{ steps.outdated.outputs.status }}
          CAPTURED: ${{ steps.snapshot.outputs.snapshot }}
          VALIDATE: ${{ steps.validate.outputs.status }}
          PR_CHECK: ${{ steps.pr-check.outputs.status }}
          BUNDLE_PR: ${{ steps.bundle-pr.outputs.operation }}
          GITOPS_PR: ${{ steps.gitops-pr.outputs.operation }}
          DRIFT: ${{ steps.drift.outputs.result }}
          HEALTH: ${{ steps.health.outputs.status }}
          PREFLIGHT: ${{ steps.preflight.outcome }}
          RECIPE: ${{ steps.recipe.outputs.recipe }}
          BUNDLE: ${{ steps.bundle.outputs.bundle }}
        run: |
          test "$RUN" = passed
          test "$OUTDATED" = 'failure failed'
          grep -q '^kind: Snapshot' "$CAPTURED"
          test "$VALIDATE" = passed
          test "$PR_CHECK" = passed
          test "$BUNDLE_PR" = created
          test "$GITOPS_PR" = created
          test "$DRIFT" = drift
          test "$HEALTH" = failed
          grep -q K8s.server.version events/events-*.jsonl
          test "$PREFLIGHT" = failure
          aicr recipe --snapshot "$SNAPSHOT" --intent training | cmp - "$RECIPE"
          cd "$BUNDLE"
          sha256sum --check --quiet checksums.txt
