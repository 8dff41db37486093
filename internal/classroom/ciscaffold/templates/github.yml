name: hookdojo

on: [push, workflow_dispatch]

permissions:
  contents: read

concurrency:
  group: hookdojo-${{ github.ref }}
  cancel-in-progress: true

jobs:
  grade:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "<% .GoVersion %>"
          cache: false
      - id: cache
        uses: actions/cache/restore@v5
        with:
          path: ${{ runner.temp }}/hookdojo
          key: hookdojo-go<% .GoVersion %>-<% slice .Checksum 0 12 %>
      - name: Grade
        run: bash .github/hookdojo/ci.sh github
        env:
          HOOKDOJO_STATE: ${{ runner.temp }}/hookdojo
      # A step of its own, because the cache must also be saved when the work fails.
      - if: ${{ !cancelled() && steps.cache.outputs.cache-hit != 'true' }}
        uses: actions/cache/save@v5
        with:
          path: ${{ runner.temp }}/hookdojo
          key: ${{ steps.cache.outputs.cache-primary-key }}
      - if: ${{ always() }}
        uses: actions/upload-artifact@v6
        with:
          name: hookdojo-results
          path: hookdojo-results
