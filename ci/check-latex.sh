#!/bin/sh
# Sets every table of the given result folders with pdflatex, with and without graphicx, and
# fails if one does not compile or, with graphicx, runs off the page.
# Exits 77 if pdflatex or booktabs is missing. Keeps the PDF as $KEEP_PDF, if that is set.
set -eu
[ $# -gt 0 ] || { echo "usage: $0 RESULT-FOLDER..." >&2; exit 2; }
if ! command -v pdflatex >/dev/null || ! kpsewhich booktabs.sty >/dev/null; then
    echo "pdflatex with booktabs is missing; install texlive-latex-recommended" >&2
    exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

count=0
for folder in "$@"; do
    for table in "$folder"/tables/*.tex; do
        count=$((count + 1))
        cp "$table" "$work/$count-${table##*/}"
        printf '\\input{%s}\\clearpage\n' "$count-${table##*/}" >>"$work/body.tex"
    done
done

for packages in booktabs booktabs,graphicx; do
    printf '\\documentclass{article}\\usepackage{%s}\\begin{document}\\input{body}\\end{document}\n' \
        "$packages" >"$work/all.tex"
    if ! (cd "$work" && pdflatex -no-shell-escape -interaction=nonstopmode -halt-on-error all.tex >output); then
        tail -n 30 "$work/output" >&2
        exit 1
    fi
done
[ -z "${KEEP_PDF:-}" ] || cp "$work/all.pdf" "$KEEP_PDF"
if grep -B3 -E 'Float too large|Missing character' "$work/all.log" >&2; then
    exit 1
fi
echo "$count tables compile"
