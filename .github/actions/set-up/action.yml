name: Set up
description: Installs Rust and micromamba. The scripts install the rest.

runs:
  using: composite
  steps:
    - shell: bash
      run: |
        rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt \
          --target aarch64-unknown-linux-gnu,x86_64-pc-windows-gnu
        rustup default 1.95.0
    - uses: mamba-org/setup-micromamba@v2
      with:
        init-shell: none
