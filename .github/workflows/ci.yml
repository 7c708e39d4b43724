# Runs .ci/run on each push. For a tag such as v0.1.0 it then publishes the folder of `just dist` as
# a release, and the playground on GitHub Pages. The jobs that can write run none of regc's code.
name: CI

on:
  push:
  pull_request:

permissions: {}

env:
  # Clippy's lints, and the compiler's messages that tests pin, change with the version.
  TOOLCHAIN: "1.95"

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          # .ci/package has Cargo clone this clone, which must not be shallow for that.
          fetch-depth: 0
          persist-credentials: false
      - run: rustup toolchain install --no-self-update --profile minimal "$TOOLCHAIN" && rustup default "$TOOLCHAIN"
      - run: bash .ci/run
        env:
          # Ubuntu lets Chrome start its sandbox, but not the runner's build of Chromium.
          CHROMIUM: /usr/bin/google-chrome

  dist:
    if: startsWith(github.ref, 'refs/tags/v')
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup toolchain install --no-self-update --profile minimal "$TOOLCHAIN" && rustup default "$TOOLCHAIN"
      - run: bash .ci/dist
      - name: Compare the tag with the version
        run: diff <(echo "regc ${GITHUB_REF_NAME#v}") <(target/dist/regc --version)
      - uses: actions/upload-artifact@v7
        with:
          name: dist
          path: target/dist
          if-no-files-found: error
      - uses: actions/upload-pages-artifact@v4
        with:
          path: target/web

  release:
    needs: [check, dist]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: dist
          path: dist
      - run: cd dist && sha256sum --check SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes --notes "$NOTES"
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
          NOTES: The file `regc` is the command for Linux on x86-64, built on Ubuntu 24.04.

  pages:
    needs: [check, dist]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
