# Builds the Windows installer. A tag such as v2.0.0 also gets a draft release that holds it.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: write

jobs:
  installer:
    runs-on: windows-2022
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(python -c 'import core; print(core.VERSION, end="")')"

      - name: Install NSIS
        run: test -e "/c/Program Files (x86)/NSIS/makensis.exe" || choco install nsis --yes --no-progress

      - name: Build
        run: python -m installer.build

      - name: Install, run an example and uninstall
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $folder = "$env:LOCALAPPDATA\Programs\HydroRisk"
          $setup = Start-Process (Get-Item dist\*-Setup.exe).FullName /S -Wait -PassThru
          if ($setup.ExitCode) { throw "The installer ended with $($setup.ExitCode)." }
          Set-Location $env:RUNNER_TEMP
          & "$folder\hydrorisk.exe" examples examples
          & "$folder\hydrorisk.exe" run examples\kaniv.hrisk --lang uk --report report.xlsx
          Start-Process "$folder\uninstall-hydrorisk.exe" /S -Wait
          if (Test-Path $folder) { throw "The uninstaller left $folder." }

      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: dist/*-Setup.exe
          if-no-files-found: error

      - name: Draft the release
        if: github.ref_type == 'tag'
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/*-Setup.exe --draft --generate-notes --repo "$GITHUB_REPOSITORY"
