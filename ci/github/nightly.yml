# Copy to .github/workflows/, and choose "GitHub Actions" as the source in the Pages settings.
name: Nightly ablation and dashboard

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: nightly

env:
  THUNKLAB: ${{ github.workspace }}/target/release/thunklab

jobs:
  # Shards merge only if one binary made them all.
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal && cargo build --release --locked
      - uses: actions/upload-artifact@v4
        with:
          name: thunklab
          path: target/release/thunklab

  ablation:
    needs: build
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: thunklab
          path: target/release
      - run: ci/install.sh && chmod +x "$THUNKLAB"
      - run: ci/ablation.sh ${{ matrix.shard }}/${{ strategy.job-total }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: results/shards

  publish:
    needs: [build, ablation]
    if: ${{ !cancelled() && needs.build.result == 'success' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/download-artifact@v4
        with:
          name: thunklab
          path: target/release
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
          path: results/shards
      - run: ci/install.sh && chmod +x "$THUNKLAB"
      - run: ci/publish.sh
      - uses: actions/upload-pages-artifact@v3
        with:
          path: results/site
      - id: deploy
        uses: actions/deploy-pages@v4
