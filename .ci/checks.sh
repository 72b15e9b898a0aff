# What .ci/run and .ci/full share.

failed=()

# check NAME COMMAND… goes on after a failure, so that one run shows them all.
check() {
  local name=$1 started=$SECONDS outcome=passed
  shift
  printf '\n=== %s\n' "$name"
  "$@" || { outcome=FAILED; failed+=("$name"); }
  printf '=== %s %s in %d s\n' "$name" "$outcome" $((SECONDS - started))
}

# The same for a check that needs ../shared/NAME, which is not part of the repository.
check_shared() {
  if [[ -d ../shared/$1 ]]; then
    check "$@"
  else
    printf '\n=== %s skipped: there is no ../shared/%s\n' "$1" "$1"
  fi
}

report() {
  if ((${#failed[@]} > 0)); then
    printf '\nFailed: %s\n' "${failed[*]}"
    exit 1
  fi
  printf '\nAll checks passed.\n'
}
