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

# side_by_side FIRST SECOND runs two functions of checks at once. The second's output comes last.
side_by_side() {
  local notes
  notes=$(mktemp -d)
  (
    failed=()
    "$2"
    printf '%s\n' "${failed[*]}" >"$notes/failed"
  ) >"$notes/output" 2>&1 &
  local second=$!
  "$1"
  wait "$second" || echo "$2" >"$notes/failed"
  cat "$notes/output"
  read -ra others <"$notes/failed"
  failed+=("${others[@]}")
  rm -r "$notes"
}

report() {
  if ((${#failed[@]} > 0)); then
    printf '\nFailed: %s\n' "${failed[*]}"
    exit 1
  fi
  printf '\nAll checks passed.\n'
}
