name: Publish

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  stage:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # Signs the provenance statement that n8n's verification asks for.
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check that the tag is the version, and that no placeholder is left
        run: |
          test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
          if git grep -nE 'github\.com/OWNER/|\.invalid"' -- package.json README.md credentials nodes; then
            exit 1
          fi
      # Staging needs npm 11.15 or later, and only the manual of npm 12 says that it can create a package.
      - run: npm install --global npm@12
      - run: npm ci --ignore-scripts
      - name: Stage the release, for a maintainer to approve with 2FA
        run: |
          if [ -n "$NPM_TOKEN" ]; then
            npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
          fi
          npm stage publish --provenance --access public
        env:
          # Only for the first release, since a package must exist before it can have a trusted publisher.
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
