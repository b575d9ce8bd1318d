name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  static:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: .ci/run static

  check:
    needs: static
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        part: [test, scan, e2e, editor, queue, install]
    steps:
      - uses: actions/checkout@v7
        with:
          # The upgrade tests build earlier releases.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - uses: actions/cache@v6
        if: matrix.part != 'test'
        with:
          path: ~/.cache/n8n-nodes-bold
          # The four parts with a real n8n share one cache. The scan has its own tool.
          key: tools-${{ matrix.part == 'scan' && 'scan' || 'n8n' }}-${{ runner.os }}-${{ hashFiles('scripts/n8n/install.ts', 'scripts/scan/index.ts') }}
      - run: .ci/run ${{ matrix.part }}
        env:
          # Ubuntu's own Chromium is a snap, and the runner comes with Chrome.
          CHROMIUM_PATH: /usr/bin/google-chrome
      - uses: actions/upload-artifact@v7
        if: always() && matrix.part == 'editor'
        with:
          name: screenshots
          path: artifacts/screenshots
          if-no-files-found: ignore
