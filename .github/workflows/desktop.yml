# Tests mlite on the three desktop systems, and builds a binary and a Python wheel for each.
name: desktop

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo test --locked --no-fail-fast

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A binary needs a C library as new as the one that it was built with.
          - { system: ubuntu-22.04, name: linux-x86_64, binary: mlite }
          - { system: ubuntu-22.04-arm, name: linux-aarch64, binary: mlite }
          - { system: macos-15, name: macos-aarch64, binary: mlite }
          - { system: windows-2025, name: windows-x86_64, binary: mlite.exe }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    env:
      BINARY: ${{ matrix.binary }}
      NAME: mlite-${{ matrix.name }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - name: Build the binary, and try it
        run: |
          cargo build --locked --release
          test "$("target/release/$BINARY" eval .1+.2)" = .3
          mkdir dist
          # An artifact keeps no permissions, and an archive does.
          tar -czf "dist/$NAME.tar.gz" LICENSE-APACHE LICENSE-MIT -C target/release "$BINARY"
      - name: Build the wheel, and test it
        run: |
          python -m pip install maturin mypy pytest
          maturin build --locked --release --manifest-path bindings/python/Cargo.toml --out dist
          python -m pip install dist/*.whl
          python -m pytest bindings/python/tests
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ env.NAME }}
          path: dist
          if-no-files-found: error
