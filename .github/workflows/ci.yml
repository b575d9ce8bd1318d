name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The upgrade test builds earlier releases.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - uses: actions/cache@v4
        with:
          path: ~/.cache/n8n-nodes-bold
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/n8n/install.ts', 'scripts/scan/index.ts') }}
      - run: .ci/run
        env:
          # Ubuntu's own Chromium is a snap, and the runner comes with Chrome.
          CHROMIUM_PATH: /usr/bin/google-chrome
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: screenshots
          path: artifacts/screenshots
          if-no-files-found: ignore
