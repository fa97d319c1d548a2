# Builds and tests on each system. A tag such as v1.2.3 also publishes the packages and the playground.
# docs/installing.md lists the settings that publishing needs.
name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  DOTNET_NOLOGO: "1"
  DOTNET_CLI_TELEMETRY_OPTOUT: "1"
  CRPROLOG_URL: ${{ github.server_url }}/${{ github.repository }}/blob/${{ github.sha }}

jobs:
  # Every check of the project. The script installs Debian's packages, so it runs in Debian.
  checks:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 120
    steps:
      - run: apt-get update && apt-get install -y git curl ca-certificates libicu72
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: .ci/run

  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: win-x64, runner: windows-2022 }
          - { platform: osx-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install build setuptools wheel pytest pandas
      - name: Test the engine against its references
        run: dotnet test --filter 'FullyQualifiedName~Properties|FullyQualifiedName~ProtocolTests'
      - run: eng/pack packages ${{ matrix.platform }}
      - name: Test the command
        run: |
          mkdir unpacked
          tar -xzf packages/crprolog-*.tar.gz -C unpacked --strip-components 1
          eng/check-command unpacked/crprolog
      - name: Test the wheel
        run: |
          python -m pip install packages/wheels/*.whl
          cd python/tests
          python -m pytest
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.platform }}
          path: packages

  portable:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install build setuptools wheel
      - run: eng/pack packages any linux-x64-folder linux-arm64-folder
      - name: Test the folder with the oldest C library that it is meant for
        run: |
          mkdir unpacked
          tar -xzf packages/crprolog-*-linux-x64-folder.tar.gz -C unpacked --strip-components 1
          docker run --rm --volume "$PWD:/repository" --workdir /repository --env LC_ALL=C.UTF-8 ubuntu:18.04 \
            eng/check-command unpacked/crprolog
      - uses: actions/upload-artifact@v4
        with:
          name: packages-any
          path: packages
      - run: dotnet workload install wasm-tools
      - run: eng/playground site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  publish:
    if: github.ref_type == 'tag'
    needs: [checks, native, portable]
    runs-on: ubuntu-24.04
    environment: release
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: packages-*
          path: packages
          merge-multiple: true
      - name: Check that the tag is the version
        run: test -f "packages/CrProlog.${GITHUB_REF_NAME#v}.nupkg"
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: "10.0.x"
      - name: Publish to NuGet, with the tool last since it points to the others
        env:
          KEY: ${{ secrets.NUGET_API_KEY }}
        run: |
          version=${GITHUB_REF_NAME#v}
          cd packages
          for package in "CrProlog.$version.nupkg" CrProlog.Tool.[a-z]*.nupkg "CrProlog.Tool.$version.nupkg"; do
            dotnet nuget push "$package" --source nuget.org --api-key "$KEY" --skip-duplicate
          done
      - uses: pypa/gh-action-pypi-publish@release/v1
        with:
          packages-dir: packages/wheels
          skip-existing: true
      - name: Attach the archives and the extension to a release
        env:
          GH_TOKEN: ${{ github.token }}
        run: >
          gh release create "$GITHUB_REF_NAME" packages/*.tar.gz packages/*.vsix
          --repo "$GITHUB_REPOSITORY" --generate-notes

  playground:
    if: github.ref_type == 'tag'
    needs: publish
    runs-on: ubuntu-24.04
    environment: github-pages
    permissions:
      pages: write
      id-token: write
    steps:
      - uses: actions/deploy-pages@v4
