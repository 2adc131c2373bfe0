#!/usr/bin/env bash
# Runs every linter. The argument is a configured build folder, for the compile commands.
set -uo pipefail
build=$(realpath "$1")
cd "$(dirname "$0")/.." || exit 1
status=0

# check "PATTERNS" COMMAND...: runs the command on the project's files that match.
check() {
  local patterns files
  read -ra patterns <<<"$1"
  shift
  mapfile -t files < <(git ls-files --cached --others --exclude-standard -- "${patterns[@]}")
  if ((${#files[@]} > 0)) && "$@" "${files[@]}"; then
    echo "lint: $1 is content with ${#files[@]} files"
  else
    echo "lint: $1 FAILED"
    status=1
  fi
}

# shellcheck disable=SC2317 # called through check
tidy() { /usr/bin/python3 tools/tidy.py "$build" "$@"; }

# shellcheck disable=SC2317 # called through check
tidy_for_arm() {
  clang-tidy --quiet "$@" -- --target=aarch64-linux-gnu -isystem /usr/aarch64-linux-gnu/include \
    -Icore -std=c11 -fopenmp -D_GNU_SOURCE -DPS_NEON
}

# shellcheck disable=SC2317 # called through check
lintr() {
  R_LIBS=$build/bindings/r/library Rscript -e 'found <- unlist(lapply(commandArgs(TRUE), lintr::lint), FALSE)
    for (each in found) print(each)
    quit(status = length(found) > 0)' "$@"
}

# ESLint and tsc look for packages above each file, so they run on a copy beside node_modules.
# shellcheck disable=SC2317 # called through check
web() (
  copy=$build/plugin/explorer/web/lint
  rm -rf "$copy" && mkdir -p "$copy" && cp --parents "$@" plugin/explorer/web/tsconfig.json "$copy" && cd "$copy" &&
    ../node_modules/.bin/tsc -p plugin/explorer/web &&
    ../node_modules/.bin/eslint -c plugin/explorer/web/eslint.config.mjs "$@" &&
    ../node_modules/.bin/prettier --log-level warn --print-width 100 --check "$@"
)

check '*.c *.h *.cc' clang-format --dry-run --Werror
check '*.c *.cc :!core/kernels/neon.c' tidy
check core/kernels/neon.c tidy_for_arm
check '*.py' flake8
check '*.R' lintr
check '*.ts *.tsx *.js *.mjs' web
check 'tools/*.py bindings/*.py examples/*.py' mypy --strict --config-file tools/mypy.ini --cache-dir "$build/mypy"
check 'dev .ci/run *.sh */configure */cleanup' shellcheck -x
exit "$status"
