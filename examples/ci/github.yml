# Gates your reference cases. Copy it to .github/workflows/kiso.yml, and set the repository variables
# KISO_REPOSITORY, the address to clone kiso from, and KISO_COMMIT, the commit that you have accepted.
name: kiso
on: [push, pull_request]
permissions:
  contents: read
jobs:
  validate:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      KISO_REPOSITORY: ${{ vars.KISO_REPOSITORY }}
      KISO_COMMIT: ${{ vars.KISO_COMMIT }}
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
      - run: git clone "$KISO_REPOSITORY" .kiso && git -C .kiso checkout "$KISO_COMMIT"
      - run: .kiso/tools/kiso validate cases --strict --baseline cases/baseline.json --out kiso-report
      - if: always()
        run: cat kiso-report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: kiso-report
          path: kiso-report
