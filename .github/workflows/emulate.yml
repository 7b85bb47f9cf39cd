name: Emulate

on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  emulate:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        platform: [aarch64-linux, x86_64-windows]
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/set-up
      - run: scripts/emulate.py ${{ matrix.platform }}
