name: Publish

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # Signs the provenance statement that n8n's verification asks for.
      id-token: write
    steps:
      - uses: actions/checkout@v4
        with:
          # The upgrade test builds earlier releases.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Check that the tag is the version, and that no placeholder is left
        run: |
          test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
          if git grep -nE 'github\.com/OWNER/|\.invalid"' -- package.json README.md credentials nodes; then
            exit 1
          fi
      - run: npm ci
      - name: Publish
        run: |
          if [ -n "$NPM_TOKEN" ]; then
            npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
          fi
          npm publish --provenance --access public
        env:
          # Only for the first release: after it, the package can name this workflow as its trusted publisher.
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
