"""Call files as people and switches save them."""

import gzip

import pandas as pd
import pytest

from tariffbook import InputError
from tests.rating.samples import HEADER, PROFILE, call
from tests.support import SHARED, needs_shared

ROWS = [call(), call("2024-09-03T21:05:00", 120000, called="2085550186")]
TEXT = "\n".join([HEADER, *ROWS]) + "\n"
US = TEXT.replace("2024-08-15T10:00:00", "8/15/2024 10:00").replace(
    "2024-09-03T21:05:00", "9/3/24 9:05:00 PM"
)
SAVED = {
    "semicolons": TEXT.replace(",", ";").replace("120000", "119999,5"),
    "tabs in UTF-16": TEXT.replace(",", "\t").encode("utf-16"),
    "bars": TEXT.replace(",", "|"),
    "mark and CRLF": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": TEXT.replace("\n", "\r"),
    "title in a code page": ("Détail des appels\n\n" + TEXT).encode("cp1252"),
    "blank rows": TEXT.replace("\n", "\n\n,,,,,\n"),
    "synonyms": "\n".join(["Start Time,BillSec,DIR,ANI,Dialed Number,CLLI", *ROWS]),
    "spellings": TEXT.replace("originating", " Orig").replace("JNHL", "jnhl"),
    "US dates": US,
    "day counts": TEXT.replace("2024-08-15T10:00:00", "45519.41").replace(
        "2024-09-03T21:05:00", "45538"
    ),
    "date beside time": TEXT.replace("start_time", "start_date,start_time")
    .replace("5T", "5,")
    .replace("3T", "3,"),
    "punctuation": TEXT.replace("2085550101", "+1 (208) 555-0101").replace(
        "2085550186", "1-208-555-0186"
    ),
    "fractions": TEXT.replace("600000", "599940.001").replace(":05:00", ":05:00.250"),
    "thousands": TEXT.replace("600000", '"600,000"').replace("120000", "120\u00a0000"),
    "hours": TEXT.replace("120000", "33:20:00"),
    "gzip": gzip.compress(TEXT.encode()),
}
SWITCH = PROFILE | {
    "defaults": {"miles": 44, "direction": "originating", "end_office": "JNHLIDXADS0"}
}


@pytest.fixture(scope="module")
def plain(juniper, tmp_path_factory):
    path = tmp_path_factory.mktemp("plain") / "calls.csv"
    path.write_text(TEXT)
    bill = juniper.rate(path, profile=PROFILE)
    assert [(each.month, str(each.amount)) for each in bill.totals] == [
        ("2024-08", "150.36"),
        ("2024-09", "43.00"),
    ]
    return bill


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_give_the_same_bill(juniper, tmp_path, plain, form):
    path, content = tmp_path / "calls [1].csv", SAVED[form]
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    assert juniper.rate(path, profile=PROFILE) == plain


def test_typed_frames_and_parquet_give_the_same_bill(juniper, write, tmp_path, plain):
    frame = pd.read_csv(write(HEADER, *ROWS), parse_dates=["start_time"])
    frame["start_time"] = frame["start_time"].dt.tz_localize("America/Boise")
    frame["called_number"] = frame["called_number"].astype(float)
    frame[:1].to_parquet(tmp_path / "calls.parquet")
    assert juniper.rate(frame, profile=PROFILE) == plain
    assert juniper.rate([tmp_path / "calls.parquet", frame[1:]], profile=PROFILE) == plain


def test_bad_rows_are_rejected_by_line_and_the_rest_are_rated(juniper, write):
    bad = {
        call(caller='"208'): "stray quotation mark",
        call(seconds=-5): "duration_seconds '-5'",
        call(start="2024-02-30T10:00:00"): "start_time '2024-02-30",
        call(direction="sideways"): "direction 'sideways'",
        call(office="X"): "not a CLLI code",
        call(seconds=""): "no duration_seconds",
        "2024-08-15,60": "should have 6 fields, not 2",
    }
    bill = juniper.rate(write("Title", HEADER, "", *bad, call()), profile=PROFILE)
    assert [row.line for row in bill.rejected] == list(range(4, 11))
    assert all(words in row.reason for row, words in zip(bill.rejected, bad.values(), strict=True))
    assert (str(bill.total), bill.rows.read, bill.rows.rated) == ("150.36", 8, 1)


def test_two_stray_quotes_do_not_swallow_the_rows_between(juniper, write):
    rows = [call(caller='"208'), *[call()] * 50, call(caller='208"')]
    bill = juniper.rate(write(HEADER, *rows), profile=PROFILE)
    assert (bill.rows.read, bill.rows.rated, bill.rejected[0].line) == (52, 51, 2)


def test_ambiguous_date_order_is_refused_until_stated(juniper, write):
    path = write(HEADER, call("08/09/2024 10:00"))
    with pytest.raises(InputError, match=r"08/09/2024 could be month/day or day/month.*date_order"):
        juniper.rate(path, profile=PROFILE)
    for order, month in (("mdy", "2024-08"), ("dmy", "2024-09")):
        assert (
            juniper.rate(path, profile=PROFILE | {"calls": {"date_order": order}}).totals[0].month
            == month
        )


def test_utc_times_are_converted_or_refused(juniper, write):
    profile = PROFILE | {"calls": {"utc": True}}
    assert (
        juniper.rate(write(HEADER, call("2024-09-01 03:00:00")), profile=profile).totals[0].month
        == "2024-08"
    )
    with pytest.raises(InputError, match="cannot be converted from UTC"):
        juniper.rate(write(HEADER, call("8/15/2024 03:00")), profile=profile)


def test_repeated_call_id_is_rated_and_reported_across_files(juniper, write):
    files = [
        write(HEADER + ",call_id", call() + ",a", call() + ",", name="a.csv"),
        write(HEADER + ",call_id", call() + ",", call() + ",a", name="b.csv"),
    ]
    bill = juniper.rate(files, profile=PROFILE)
    assert [(each.call_id, each.places) for each in bill.repeated] == [
        ("a", ("a.csv:2", "b.csv:3"))
    ]
    assert bill.rows.rated == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "it is empty"),
        (b"hello\nworld\n", "no header names its columns"),
        (TEXT.replace("end_office", "x").encode(), "no end_office column"),
        (TEXT.replace("duration_seconds", "duration_milliseconds").encode(), "no duration_seconds"),
        (gzip.compress(TEXT.encode())[:-12], "truncated gzip"),
    ],
    ids=["empty", "prose", "no office", "other unit", "cut short"],
)
def test_unusable_file_names_the_cause(juniper, tmp_path, content, message):
    (path := tmp_path / "calls.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        juniper.rate(path, profile=PROFILE)


def test_asterisk_bills_answered_seconds_and_takes_direction_from_context(juniper, write):
    def record(context, seconds, disposition):
        stamps = '"2024-08-15 10:00:00",' * 3
        return (
            f'"","2085550101","3035550142","{context}","""Desk, front"" <101>","SIP/1","SIP/2",'
            f'"Dial","SIP/x,30",{stamps}999999,{seconds},"{disposition}","DOCUMENTATION"'
        )

    rows = (
        record("out", 600000, "ANSWERED"),
        record("out", 0, "BUSY"),
        record("in", 600000, "ANSWERED"),
    )
    bill = juniper.rate(write(*rows), profile=SWITCH | {"calls": {"terminating_contexts": ["in"]}})
    assert (str(bill.total), bill.rows.rated, bill.rows.not_billable) == ("180.35", 2, 1)


@pytest.mark.parametrize("headed", [False, True])
def test_freeswitch_call_without_an_answer_is_not_billed(juniper, write, headed):
    header = (
        "caller_id_name,caller_id_number,destination_number,context,start_stamp,answer_stamp,"
        "end_stamp,duration,billsec,hangup_cause,uuid,bleg_uuid,accountcode"
    )
    at = "2024-08-15 10:00:00"
    rows = [
        f"Desk,2085550101,3035550142,default,{at},{at},{at},9,600000,NORMAL_CLEARING,u1,,",
        f"Desk,2085550101,8005550142,default,{at},,{at},9,0,NO_ANSWER,u2,,",
    ]
    bill = juniper.rate(write(*[header] * headed, *rows), profile=SWITCH)
    assert (str(bill.total), bill.rows.rated, bill.rows.not_billable) == ("150.36", 1, 1)


@needs_shared
def test_real_asterisk_file_is_read_whole(juniper):
    path = SHARED / "calls/asterisk-Master.csv"
    rows, text = juniper.rate(path, profile=SWITCH).rows, path.read_text()
    assert (rows.read, rows.rejected) == (len(text.splitlines()), 0)
    assert rows.read - rows.not_billable == text.count('"ANSWERED"')
