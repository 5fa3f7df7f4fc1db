#!/usr/bin/env bash
# Writes `aicr` and `aicrd` launchers for the dist/ that the runner checked out with this action.
set -euo pipefail

fail() {
  echo "::error title=aicr-actions setup::aicr needs Node 20.19 or later, and $1. Run actions/setup-node before this step."
  exit 2
}

command -v node >/dev/null || fail 'there is no node on PATH'
found=$(node --version) || fail 'the node on PATH does not start'
[[ $found =~ ^v([0-9]+)\.([0-9]+) ]] || fail 'the node on PATH gives no version'
major=${BASH_REMATCH[1]} minor=${BASH_REMATCH[2]}
((major > 20 || (major == 20 && minor >= 19))) || fail "PATH has Node $major.$minor"

# The launcher names this very Node, since a later step may put an older one on PATH.
node=$(node -p process.execPath)
dist=$(cd "$GITHUB_ACTION_PATH/../../dist" && pwd)
bin=$(mktemp -d "$RUNNER_TEMP/aicr.XXXXXX")
for name in aicr aicrd; do
  printf '#!/usr/bin/env bash\nexec %q %q "$@"\n' "$node" "$dist/$name.cjs" >"$bin/$name"
  chmod +x "$bin/$name"
done

banner=$("$bin/aicr" --version)
read -r _ _ version _ <<<"$banner"
echo "$bin" >>"$GITHUB_PATH"
printf 'path=%s\nversion=%s\n' "$bin/aicr" "$version" >>"$GITHUB_OUTPUT"
echo "$banner is on PATH"
