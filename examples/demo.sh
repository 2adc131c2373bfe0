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
ask "What are the communities, from coarse to fine?" communities \
  "predsub cluster control.csv --labels proteins.csv --out communities.csv --table levels=levels.csv"
ask "How did the communities change?" communities \
  "predsub cluster treated.csv --from communities.csv --table changes=regrouped.csv"
ask "Where does each vertex lie?" embedding \
  "predsub embed control.csv --save control.model --out positions.csv"
ask "What can a model of my own learn from?" features \
  "predsub embed control.csv --kind features --attributes traits.csv --save features.model --out features.csv"
ask "Can that model be used on the next network?" models \
  "predsub embed treated.csv --from features.model --attributes traits.csv --out next-features.csv"
ask "What are the unknown labels?" labels \
  "predsub classify control.csv --labels known.csv --attributes traits.csv --out predicted.csv"
ask "Which vertices are alike?" similar \
  "predsub similar control.csv --top 3 --out similar.csv"
ask "Which edges are missing?" links \
  "predsub links control.csv --top 3 --out missing.csv"
ask "Do two networks differ?" testing \
  "predsub test control.csv treated.csv --labels proteins.csv --out changed.csv"
ask "Do two sets of purifications differ?" events \
  "predsub test purified-monday.csv purified-tuesday.csv --unit event"
ask "Do groups of networks differ?" groups \
  "predsub compare patients/*.csv --groups patients.csv --labels proteins.csv --out differing.csv"
ask "Do the networks follow age, once the diagnosis is held fixed?" covariates \
  "predsub compare patients/*.csv --groups patients.csv --trend age --adjust diagnosis"
ask "When did a network change?" series \
  "predsub track days.csv --every day --labels proteins.csv --out changes.csv"
ask "Who changed when?" moves \
  "predsub track days.csv --every day --table moves=moves.csv --table membership=membership.csv"

printf '\nThe data and the results are in %s. To see the network in your browser:\n' "$PWD"
echo "  ./dev run explore demo/control.csv --labels demo/proteins.csv"
