# Judges the GPU machine that the runner is on: its GPUs' health, its driver, kernel and OS, and its cluster's version.
# The machine must be a node of that cluster. If their names differ, set NODE_NAME in the runner's environment.
# It has no pull_request trigger, which would let a pull request run its own code on that machine.
name: GPU runner

on:
  schedule:
    - cron: '17 5 * * *'
  workflow_dispatch:

permissions: {}

jobs:
  check:
    runs-on: [self-hosted, linux] # add the label of your GPU runners
    timeout-minutes: 10
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # To gate a costly job, make this its first step. It needs no checkout and no cluster.
      - uses: OWNER/aicr-actions/actions/preflight@main
        with:
          check: quick # add dcgm-diag and nccl-loopback where their tools are installed
          # expected-gpus: 8 # without it, a GPU that has vanished goes unnoticed
      - id: check
        if: ${{ !cancelled() }}
        uses: OWNER/aicr-actions@main
        with:
          source: host
          require-gpu: true
          recipe: clusters/prod/recipe.yaml
          phase: readiness
          kubeconfig: ${{ secrets.KUBECONFIG }} # a read-only account: see docs/security.md
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() && steps.check.outputs.ctrf != '' }}
        with:
          name: gpu-runner
          path: ${{ steps.check.outputs.ctrf }}
