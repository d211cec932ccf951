#!/bin/sh
# A tour of Tariffbook on the invented filings in this folder. It writes only under build/demo.
set -eu
cd "$(dirname "$0")/.."
rm -rf build/demo
mkdir -p build/demo
export TARIFFBOOK_DB=build/demo/tariffbook.db

# Exit status 1 means "done, but something needs a person", which the samples are built to show.
show() {
    printf '\n$ tariffbook %s\n' "$*"
    tariffbook "$@" || [ $? -eq 1 ]
}

show ingest corpus/juniper-hollow-fcc-1.txt corpus/juniper-hollow-id-2.pdf
show tariffs
show rates juniper-hollow-fcc-1 --on 2023-06-30 --element toll_free_query
show rates juniper-hollow-fcc-1 --on 2020-01-01 --element end_office_switching
show miles JNHLIDXADS0 PNJCIDXA01T
show ingest corpus/transmittal-15.txt
show diff juniper-hollow-fcc-1 corpus/transmittal-16.txt --calls corpus/calls.csv --profile corpus/profile.toml
show diff juniper-hollow-fcc-1 corpus/transmittal-16.txt --output build/demo/diff.html
show rate corpus/calls.csv --profile corpus/profile.toml --explain a3
show rate corpus/calls.csv --profile corpus/profile.toml --inventory corpus/inventory.csv --output build/demo/bill.html
show rate corpus/calls.csv --profile corpus/profile.toml
show audit corpus/invoice.csv --profile corpus/profile.toml
