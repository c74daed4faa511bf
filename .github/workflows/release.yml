name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-22.04, target: x86_64-unknown-linux-gnu, flags: "" }
          # With the C runtime linked in, the program needs nothing installed.
          - { system: windows-latest, target: x86_64-pc-windows-msvc, flags: "-C target-feature=+crt-static" }
          - { system: macos-latest, target: aarch64-apple-darwin, flags: "" }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      RUSTFLAGS: ${{ matrix.flags }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install stable --profile minimal --target "$TARGET" && rustup default stable
      - run: cargo test --locked --workspace --target "$TARGET"
      - run: .ci/package "$TARGET"
      - name: Pack it
        working-directory: target/dist
        run: if [ "$RUNNER_OS" = Windows ]; then 7z a "limber-$TARGET.zip" "limber-$TARGET"; else tar czf "limber-$TARGET.tar.gz" "limber-$TARGET"; fi
      - name: Build the wheel
        run: pip install maturin && maturin build --release --manifest-path app/python/Cargo.toml --out target/dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            target/dist/*.zip
            target/dist/*.tar.gz
            target/dist/*.whl

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
