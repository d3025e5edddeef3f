name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: write
jobs:
  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: The tag names the version
        if: github.ref_type == 'tag'
        run: python -m build_spec.release.tag "$GITHUB_REF_NAME"
      - run: choco install nsis --yes --no-progress
      - run: python -m pip install -r build_spec/requirements.txt
      - run: python -m build_spec.release.freeze
      - run: python -m build_spec.release.installer
      - name: Install it as a planner would
        shell: pwsh
        run: exit (Start-Process (Get-Item dist/*-Setup.exe).FullName /S -Wait -PassThru).ExitCode
      - run: python -m build_spec.release.native_proof "$LOCALAPPDATA/Programs/FuzzySite"
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: dist/*-Setup.exe
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" dist/*-Setup.exe --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
