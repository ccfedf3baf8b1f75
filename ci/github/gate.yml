# Copy to .github/workflows/. The verdict is the job's summary, which works for forks too.
name: Performance gate

on: pull_request

permissions:
  contents: read

concurrency:
  group: gate-${{ github.ref }}
  cancel-in-progress: true

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cargo/registry
            ~/.cache/thunklab
            target
          key: gate-${{ hashFiles('Cargo.lock') }}-${{ github.event.pull_request.base.sha }}
          restore-keys: gate-${{ hashFiles('Cargo.lock') }}-
      - run: ci/install.sh && rustup toolchain install stable --profile minimal
      - run: ci/gate.sh "origin/$GITHUB_BASE_REF"
      - if: ${{ !cancelled() && hashFiles('results/gate.md') != '' }}
        run: cat results/gate.md >>"$GITHUB_STEP_SUMMARY"
