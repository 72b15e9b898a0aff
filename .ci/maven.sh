# For the scripts that run Spark with a library from Maven Central. They need `mvn`.

# maven_jar GROUP ARTIFACT VERSION prints the path of the jar, which it fetches once.
maven_jar() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/kindling/jars
  [[ -f $folder/$2-$3.jar ]] ||
    (cd / && mvn --quiet --batch-mode dependency:copy "-Dartifact=$1:$2:$3" "-DoutputDirectory=$folder" >&2)
  echo "$folder/$2-$3.jar"
}

# Prints the path of the oracle's Python, which the oracle installs at its first run.
oracle_python() {
  [[ -x .oracle/venv/bin/python ]] || npm run --silent oracle -- --sample 1 >&2
  echo "$PWD/.oracle/venv/bin/python"
}
