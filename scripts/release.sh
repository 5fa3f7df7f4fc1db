#!/usr/bin/env bash
# The Git steps of .github/workflows/release.yml, for the checked-out commit and the version in package.json.
#   check   refuses a release that must not be made, and prints `version=` and `tag=` lines
#   tag     pushes vX.Y.Z
#   major   moves vX to it, unless a later release of that major version exists
set -euo pipefail

fail() {
  echo "::error title=release::$1" >&2
  exit 2
}

version=$(node -p "require('./package.json').version")
[[ $version =~ ^([0-9]+)\.[0-9]+\.[0-9]+$ ]] || fail "package.json has version $version. Use X.Y.Z."
tag=v$version major=v${BASH_REMATCH[1]} commit=$(git rev-parse HEAD)
remote_tags=$(git ls-remote --tags origin)
# An annotated tag is listed twice, and last with its commit.
tagged=$(awk -v ref="refs/tags/$tag" '$2 == ref || $2 == ref "^{}" { found = $1 } END { print found }' <<<"$remote_tags")

# The same commit may be released again, to finish a run that failed.
[[ -z $tagged || $tagged == "$commit" ]] || fail "$tag is already released from another commit. Raise the version."

case ${1:-} in
  check)
    banner=$(node dist/aicr.cjs --version)
    [[ $banner == "aicr version $version "* ]] || fail "dist/ is not version $version. Set it in src/core/product.ts and run npm run build."
    printf 'version=%s\ntag=%s\n' "$version" "$tag"
    ;;
  tag)
    [[ -n $tagged ]] || git push origin "$commit:refs/tags/$tag"
    ;;
  major)
    [[ -n $tagged ]] || fail "$tag is not tagged yet."
    newest=$(grep -oE "refs/tags/$major\.[0-9]+\.[0-9]+$" <<<"$remote_tags" | sort -V | tail -n 1)
    if [[ $newest == "refs/tags/$tag" ]]; then
      git push --force origin "$commit:refs/tags/$major"
    else
      echo "$major stays with ${newest#refs/tags/}"
    fi
    ;;
  *) fail 'Give check, tag or major.' ;;
esac
