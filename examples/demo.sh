#!/usr/bin/env bash
# Makes up some protein networks in a folder, and asks PredSub each of its questions about them.
# Usage: demo.sh FOLDER, with predsub on the PATH
set -euo pipefail

python3 "$(dirname "$0")/make_data.py" "$1"
cd "$1"

# ask QUESTION PAGE COMMAND: shows a command and its answer, without the lines on how files were read.
ask() {
  printf '\n== %s (docs/%s.md)\n$ %s\n' "$1" "$2" "$3"
  eval "$3 --quiet" | grep -v -E '^([AB]: )?Read '
}

echo "These are made-up networks of 500 proteins in five pathways. docs/guide.md describes them."
ask "What are the communities?" communities \
  "predsub cluster control.csv --labels proteins.csv --out communities.csv"
ask "Where does each vertex lie?" embedding \
  "predsub embed control.csv --save control.model --out positions.csv"
ask "What are the unknown labels?" labels \
  "predsub classify control.csv --labels known.csv --attributes traits.csv --out predicted.csv"
ask "Which vertices are alike?" similar \
  "predsub similar control.csv --top 3 --out similar.csv"
ask "Which edges are missing?" links \
  "predsub links control.csv --top 3 --out missing.csv"
ask "Do two networks differ?" testing \
  "predsub test control.csv treated.csv --labels proteins.csv --out changed.csv"
ask "Do groups of networks differ?" groups \
  "predsub compare patients/*.csv --groups patients.csv --labels proteins.csv --out differing.csv"
ask "When did a network change?" series \
  "predsub track days.csv --every day --labels proteins.csv --out changes.csv"

printf '\nThe data and the results are in %s. To see the network in your browser:\n' "$PWD"
echo "  ./dev run explore demo/control.csv --labels demo/proteins.csv"
