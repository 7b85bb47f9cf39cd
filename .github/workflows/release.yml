# Leaves the archives as an artifact of the run. Publishing them is a step for a person.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml
  emulate:
    uses: ./.github/workflows/emulate.yml
  archives:
    needs: [test, emulate]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/set-up
      - run: scripts/release.py
      - run: scripts/test-install.py --archive target/dist/htdpc-*-x86_64-linux.tar.gz
      - run: scripts/test-install.py
      - uses: actions/upload-artifact@v4
        with:
          name: htdpc
          path: target/dist
          if-no-files-found: error
