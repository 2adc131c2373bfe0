"""Times as people write them, checked against Python's own calendar."""

from datetime import datetime, timedelta, timezone

import pandas as pd
import pytest

from checks import edges_read, notices, pairs_of, refused, table_file, warned
from harness import call, run
from tables import assert_read

MOMENTS = [datetime(2023, 11, 20, 9, 5, tzinfo=timezone.utc) + timedelta(days=9 * k, hours=5 * k)
           for k in range(20)]
EDGES = [(f"a{k}", f"a{k + 1}") for k in range(20)]
SERIAL_ZERO = datetime(1899, 12, 30, tzinfo=timezone.utc)
WRITERS = {form: lambda moment, form=form: f'"{moment.strftime(form)}"' for form in [
    "%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.%f%z", "%Y-%m-%d %H:%M:%S UTC", "%Y/%m/%d",
    "%Y.%m.%d", "%Y%m%d", "%Y%m%dT%H%M%SZ", "%d/%m/%Y", "%m/%d/%Y", "%-m/%-d/%y %-I:%M %p",
    "%d.%m.%Y %H:%M", "%d-%m-%Y", "%d %b %Y", "%d-%b-%y", "%B %-d, %Y",
    "%a, %d %b %Y %H:%M:%S %z", "%a %b %d %H:%M:%S %z %Y",
]} | {f"1e{digits}": lambda moment, digits=digits: int(moment.timestamp()) * 10 ** digits
      for digits in (0, 3, 6, 9)}


def timed(write, header="from,to,when"):
    return table_file(((*edge, write(moment)) for edge, moment in zip(EDGES, MOMENTS)), header)


def between(first, last):
    return pairs_of(edge for edge, moment in zip(EDGES, MOMENTS)
                    if first <= moment.strftime("%Y-%m-%dT%H:%M") < last)


@pytest.mark.parametrize("form", WRITERS)
def test_every_form_of_time_with_every_form_of_window(form):
    path = timed(WRITERS[form])
    for window in ("2024-01-01..2024-03-01", "2024..2024-03", "20240101..20240301",
                   "1704067200..1709251200000", "1 Jan 2024..2024/03/01"):
        assert edges_read(path, "--window", window)[0] == between("2024-01-01", "2024-03-01")


def test_clocks_and_zones_count():
    east = timezone(timedelta(hours=5, minutes=30))
    for write in (lambda moment: moment.astimezone(east).isoformat(),
                  lambda moment: moment.strftime("%m/%d/%Y %I:%M %p")):
        for edge in MOMENTS[1:4]:
            for end in (edge, edge + timedelta(minutes=1)):
                last = end.strftime("%Y-%m-%dT%H:%M")
                assert edges_read(timed(write), "--window", f"..{last}")[0] == between("", last)


def test_a_clock_after_a_blank():
    rows = [(*edge, moment.strftime("%d/%m/%Y %H:%M")) for edge, moment in zip(EDGES, MOMENTS)]
    read, _ = edges_read(table_file(rows, separator=" "), "--window", "2023-11-20T09:06..2024")
    assert read == between("2023-11-21", "2024")


def test_day_and_month_are_asked_about_only_where_they_could_be_swapped():
    path = table_file([("a", "b", "01/02/2024"), ("b", "c", "03/01/2024")], "from,to,date")
    refused("embed", path, "--window", "..2024-02-01", says=["day-first", "month-first"])
    for order, edge in [("day-first", ("b", "c")), ("month-first", ("a", "b"))]:
        assert edges_read(path, "--window", "..2024-02-01", "--times", order)[0] == [edge]


def test_spreadsheet_serials_are_asked_about():
    path = timed(lambda moment: (moment - SERIAL_ZERO) / timedelta(days=1))
    for window in ("2024-01-01..", "2024..2025"):
        refused("embed", path, "--window", window, says="--times serial")
    for flags in (["2024-01-01..", "--times", "serial"], ["45292.."]):
        assert edges_read(path, "--window", *flags)[0] == between("2024", "9")


def test_plain_numbers_stay_numbers():
    path = table_file((*edge, 1000 * k) for k, edge in enumerate(EDGES))
    assert edges_read(path, "--window", "2000..4000")[0] == pairs_of(EDGES[2:4])
    refused("embed", path, "--window", "..2024-01-01", says=["--times", "numbers"])


def test_two_columns_of_times_are_asked_about():
    path = table_file([("a", "b", "2024-01-01", "2024-06-01")], "from,to,created_at,updated_at")
    refused("embed", path, "--window", "..2024-03", says=["time=3", "time=4"])
    assert run("embed", path, "--window", "..2024-03", "--columns", "time=3")["edges"] == 1


def test_an_impossible_date_names_its_line():
    path = table_file([("a", "b", "2024-02-28"), ("b", "c", "2024-02-30")], "from,to,date")
    refused("embed", path, "--window", "2024..", says=["line 3", "'2024-02-30'"])


SPELLS = [("a", "b", 2000, 2010), ("b", "c", 2001, 2005), ("c", "d", 2006, ""),
          ("a", "d", 2007, 2010), ("b", "d", 2001, 2004)]


@pytest.mark.parametrize("header, form", [
    ("source,target,start,end", "{}"), ("p,q,valid_from,valid_to", "{}-01-01"), (None, "{}-01-01"),
])
def test_a_window_keeps_the_spells_that_reach_into_it(header, form):
    rows = [(u, v, *(time and form.format(time) for time in times)) for u, v, *times in SPELLS]
    summary = assert_read(table_file(rows, header), SPELLS[:3], "--window", "2005..2007")
    assert notices(summary) == [] and "until column 4" in summary["read"][0]["text"]


def test_a_spell_in_any_columns_and_one_with_a_fault():
    rows = [(end or "present", u, v, start) for u, v, start, end in SPELLS]
    assert_read(table_file(rows, "end,source,target,start"), SPELLS[:3], "--window", "2005..2007")
    path = table_file([*SPELLS, ("a", "c", "about 2000", 2001)], "source,target,start,end")
    refused("embed", path, "--window", "2005..", says=["line 7", "'about 2000'"])


def test_periods_need_one_time_of_a_spell():
    path = table_file(SPELLS, "source,target,start,end")
    refused("track", path, "--every", "year", says=["the start and the end", "time=3"])
    assert warned(run("convert", path, "--out", "g.psg"), "its end is left out")


@pytest.mark.parametrize("header, row", [
    ("from,to,Date,Time", "{},{},2024-05-{:02},{}:10"),
    ("Time,Date,from,to", "{3}:10:00,5/{2}/2024,{0},{1}"),
    ("year,month,day,hour,from,to", "2024,May,{2},{3},{0},{1}"),
    ("year,month,day,hour,minute,from,to", "2024,5,{2},{3},5,{0},{1}"),
    (None, "{},{},202405{:02},{}:10"),
])
def test_a_time_in_several_columns(header, row):
    rows = [("a", "b", 13, 8), ("b", "c", 13, 13), ("c", "d", 13, 17), ("a", "c", 14, 7),
            ("b", "d", 14, 15)]
    path = table_file([[row.format(*each)] for each in rows], header)
    assert_read(path, rows[1:4], "--window", "2024-05-13T12:00..2024-05-14T12:00")


def test_times_of_day():
    path = table_file([("a", "b", "9:05"), ("b", "c", "09:59:30"), ("c", "d", "10:10"),
                       ("a", "d", "1:15 PM")], "source,target,time")
    summary = assert_read(path, ["bc", "cd"], "--window", "09:30..13:00")
    assert summary["read"][0]["times"] == ["09:05:00", "13:15:00"]
    run("convert", path, "--out", "g.psg")
    for graph, every in [(path, 3600), ("g.psg", "hour")]:
        done = call("track", graph, "--every", every, "--replicates", 9)
        assert "5 periods, from '09:00:00' to '13:00:00'" in done.stdout
    refused("track", path, "--every", "day", says="times of day")
    refused("embed", path, "--window", "2024..", says="times of day", status=2)


def test_a_sheets_dates_also_answer_to_their_serial_numbers():
    rows = [(*edge, datetime(2024, 5, 1 + 2 * k)) for k, edge in enumerate(EDGES[:7])]
    pd.DataFrame(rows, columns=["from", "to", "date"]).to_excel("t.xlsx", index=False)
    may_9 = (datetime(2024, 5, 9, tzinfo=timezone.utc) - SERIAL_ZERO).days
    assert_read("t.xlsx", rows[4:], "--window", f"{may_9}..")
    assert "13 periods" in call("track", "t.xlsx", "--every", 1, "--replicates", 9).stdout


def test_years_serve_until_a_flag_needs_the_dates():
    rows = [("a", "b", 1998, "1999-02-01"), ("b", "c", 1999, "1999-09-01"), ("c", "d", 1998, "")]
    path = table_file(rows, "from,to,Year,Date")
    assert_read(path, ["ab", "cd"], "--window", "1998..1999")
    refused("embed", path, "--window", "1999-06..", says=["line 4", "no time", "--missing NA"])
    assert warned(assert_read(path, ["bc"], "--window", "1999-06..", "--missing", "NA"), "1 row")
