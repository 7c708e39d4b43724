#!/usr/bin/env bash
# Starts each target's corpus from the fixtures.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p corpus/sources corpus/pipeline
for kind in 0:re 1:re 2:re 3:fa 4:json 5:jff 6:toml 7:re B:tex; do
  for file in ../fixtures/*/*."${kind#*:}"; do
    { printf "\\x0${kind%:*}"; cat "$file"; } > "corpus/sources/${kind%:*}-$(basename "$file")"
  done
done
for file in ../fixtures/{patterns,search}/*.re; do
  { printf '\x02'; cat "$file"; printf 'ab aba! 2024-01-31 going\r\nnorth;12 é'; } > "corpus/pipeline/$(basename "$file")"
done
number=0
while IFS= read -r pattern; do
  number=$((number + 1))
  printf '\x0C%s' "$pattern" > "corpus/sources/C-$number"
  printf '\x06%s\n%s' "$pattern" 'ab aba! "12" 1234 é' > "corpus/pipeline/fancy-$number"
done <<'PATTERNS'
(?<![a-z])\d{1,3}+(?=(\d{3})*(?!\d))
(?<=(a+) |^)(?>ab|a)\b(?#comment)\Z
(?<q>["'])(?:(?!\k<q>).)*?\1
(?i)(?=(a|b))\k<-1>(a)?(?(2)b|\R)
(?(DEFINE)(?<n>\h{,2}))\G\g<n>\K(?~ab)(?((?=a))a|(*FAIL))
PATTERNS
