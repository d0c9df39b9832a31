#!/bin/bash
# Recheck the compiled modules named in the arguments, and fail unless every statement in them
# rests on nothing but the axioms that the standard library's real numbers rest on.
set -euo pipefail

allowed='ClassicalDedekindReals.sig_forall_dec
ClassicalDedekindReals.sig_not_dec
Classical_Prop.classic
FunctionalExtensionality.functional_extensionality_dep'

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

refuse() {
    printf '%s\n' "$@" >&2
    exit 1
}

ask_coq() {
    printf '%s\n' "Require ${modules[*]}." "$@" > "$scratch/query.v"
    coqtop -q -R . Gospa -batch -load-vernac-source "$scratch/query.v"
}

modules=("$@")

report=$(coqchk -silent -o -R . Gospa $(printf -- '-norec %s ' "$@") 2>&1) ||
    refuse "coqchk rejects the proofs:" "$report"

# Coq lists the names, so that no statement can be forgotten. Print Assumptions takes a second
# a call, so it is called once, on a term that mentions them all.
names=$(ask_coq 'Remove Search Blacklist "_subproof" "_subterm" "Private_".' \
    'Set Search Output Name Only.' "Search _ inside ${modules[*]}.")
[ -n "$names" ] || refuse "there is no statement to audit"
assumptions=$(ask_coq "Definition everything := $(printf 'let x := @%s in ' $names) tt." \
    'Print Assumptions everything.')
used=$(awk '/^[^ ]/ && !/^(Axioms:$|Closed under )/ { print $1 }' <<< "$assumptions")
if extra=$(grep -vxF "$allowed" <<< "$used" | grep .); then
    refuse "Print Assumptions shows more than the axioms of the reals:" "$extra"
fi

# coqchk's summary gives full names, so it also shows an axiom of ours under an allowed name.
if extra=$(grep -F 'Gospa.' <<< "$report"); then
    refuse "coqchk shows assumptions made in these proofs:" "$extra"
fi

echo "coqchk accepts all $# files. Their $(wc -w <<< "$names") definitions and statements assume:"
printf '  %s\n' ${used:-nothing}
