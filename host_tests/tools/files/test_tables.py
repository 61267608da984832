import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tcmeter_tools.errors import UserError
from tcmeter_tools.files.tables import TABLE_BYTES, Column, Table

COLUMNS = [
    Column("reference_c", required=True),
    Column("emf_mv"),
    Column("emf_uv"),
    Column("cold_junction_c"),
    Column("probe", text=True, may_be_empty=True),
]
CLEAN = "reference_c,emf_uv\n-40.5,-1545\n1200,10502.5\n"
EXPECTED = [(-40.5, -1545), (1200, 10502.5)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = Table(path, COLUMNS)
        return [tuple(row.get(name, row.text(name)) for name in table.names) for row in table]

    return read


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def label(value):
    """Short of a workbook's time stamp, since every worker must give a test the same name."""
    return ascii(value[: 10 if value[:2] == b"PK" else 30])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n"),
        CLEAN.replace(",", "\t").upper(),
        CLEAN.replace(",", " , ").rstrip(),
        "Reference (°C);EMF [µV]\n−40,5;−1 545\n1\xa0200;10 502,5\n",
        "Reference (°C);EMF [µV]\n-40,5;-1.545\n1.200;10.502,5\n".encode("cp1252"),
        "Reference (ºC);EMF (µV)\n–40,5;–1545\n1200;10502,5\n".encode("cp1252"),
        "Поверка\nReference, °С;EMF, мкВ\n-40,5;-1545\n1200;10502,5\n".encode("cp1251"),
        'reference_c,emf_uv\n-40.5,"-1,545"\n"1,200","10,502.5"\n',
        'reference_c,emf_uv\n"-40,5",-1545\n1200,"10502,5"\n',
        "sep=;\nreference_c;emf_uv\n-4.05E1;-1'545\n1.2e+03;10'502.5\n",
        "Run 7, reference_c\n\nEMF uV,Note,Ref temperature in ℃\n-1545,a,-40.5\n,,\n10502.5,,1200",
        "Reference,EMF\n°C,µV\n-40.5,-1545\n\n  \n1200,10502.5\n",
        'reference_c,emf_uv,note\n-40.5,-1545,"two\nlines"\n1200,10502.5,1/4" tip\n',
        workbook([["Notes"]], [["Title"], [], ["Reference (°C)", "EMF (µV)"], *EXPECTED]),
        workbook([[None, "reference_c", "emf_uv"], [0, "−40,5", -1545], [0, 1200, "10 502,5"]]),
    ],
    ids=label,
)
def test_every_way_of_saving_gives_the_same_numbers(read, content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("reference_c,emf_mv\n250,10.153", (250, 10.153)),
        ("reference_c,emf_uv\n1.234,1.234", (1.234, 1.234)),
        ("reference_c;emf_mv\n250;10,153", (250, 10.153)),
        ("reference_c;emf_mv\n250,0;10.153", (250, 10.153)),
        ("reference_c;emf_mv\n1,234;10,153", (1.234, 10.153)),
        ("reference_c;emf_uv\n1,234;49\n0,5;20", (1.234, 49)),
        ("reference_c;emf_uv\n1,234;49,1", (1.234, 49.1)),
        ("reference_c\temf_uv\n30.5\t1,234", (30.5, 1234)),
        ("reference_c\n250,5", (250.5,)),
    ],
)
def test_three_decimals_are_settled_by_the_rest_of_the_file(read, content, expected):
    assert read(content)[0] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('reference_c,emf_uv\n30,"1,234"', "row 2: emf_uv is '1,234', which is ambiguous"),
        ("reference_c;emf_uv\n\n30;1.234", "row 3: emf_uv is '1.234', which is ambiguous"),
        ("reference_c;emf_uv\n1;1,5\n2;1.5\n3;1,234", "row 4: .* ambiguous"),
        ('reference_c,emf_mv\n250.5,"10,153"', "row 2: .* ambiguous"),
        ("reference_c,emf_mv\n250,10,153", "row 2: more values than"),
        ("reference_c,emf_mv,\n250,10,153", "row 2: more values than"),
        ("reference_c,emf_mv\n250,10153", "row 2: .* looks like microvolts"),
        ("reference_c,emf_mv\n250,NaN", "row 2: emf_mv is 'NaN', which is not a number"),
        ("reference_c,emf_mv\n250,1e999", "not a number"),
        ("reference_c,emf_mv\n250,1_0", "not a number"),
        ("reference_c,emf_mv\n10²,1", "not a number"),
        ("reference_c,emf_mv\n10 15,1", "not a number"),
        ("reference_c,emf_mv\n250,", "row 2: emf_mv is empty"),
        ("reference_c,emf_mv\n250", "row 2: emf_mv is empty"),
        ("reference_c,emf_mv\n", "no rows"),
        ("", "is empty"),
        ("250,10.153\n", "row 1: no column reference_c"),
        ("Reference (mV),emf_mv\n1,1", r"'Reference \(mV\)' is not understood"),
        ("Reference (°F),emf_mv,Cold junction\n1,1,73", "if it is cold_junction_f"),
        ("reference_c,emf_mv,cold_juntion_c\n1,1,23", "if it is cold_junction_c"),
        ("reference_c,emf_mv\n°C,µV\n1,1", "is not understood"),
        ("reference_c,emf_mv,EMF (mV)\n1,1,2", "two emf_mv columns"),
        ('reference_c,note\n1,"open\n2,x\n', "row 2: a quote is not closed"),
        ('reference_c,note\n1,"\n2,"\n3,x\n', "row 2: a quote is not closed"),
        ("reference_c\n" + "1" * 70_000, "row 2: over 65536 characters"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", "not a text file"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
        (b"PK\x03\x04 cut short", "not an xlsx workbook"),
        ("reference_c,probe\n1,Yılmaz".encode("cp1254"), "row 2: .* could also be"),
        (workbook([["reference_c"], [1]], [["reference_c"], [2]]), "both hold such a table"),
        (workbook([["reference_c"], [datetime.date(2025, 5, 10)]]), "row 2: .* not a number"),
        (workbook([["reference_c"], [True]]), "not a number"),
        (workbook([["reference_c", "emf_mv"], [1, "=A2*2"]]), "row 2: emf_mv is empty"),
    ],
    ids=label,
)
def test_what_cannot_be_trusted_is_refused_with_file_row_and_cause(read, content, message):
    with pytest.raises(UserError, match=r"table\.csv.*" + message):
        read(content)


def test_text_columns_stay_text(read):
    assert read("reference_c,probe\n1,007\n2, Cafe\u0301\xa0A\n3,") == [
        (1, "007"),
        (2, "Café A"),
        (3, ""),
    ]
    assert read(workbook([["reference_c", "probe"], [1, 1042]])) == [(1, "1042")]


def test_a_doubtful_code_page_does_not_matter_in_a_column_that_is_not_read(read):
    assert read("reference_c,operator\n1,Yılmaz".encode("cp1254")) == [(1,)]


def test_size_limit_holds_for_a_file_and_for_what_a_workbook_unpacks_to(read):
    with pytest.raises(UserError, match="larger than the limit of 10 MB"):
        read(b"1" * (TABLE_BYTES + 1))
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(TABLE_BYTES + 1))
    with pytest.raises(UserError, match="unpacks to more than the limit"):
        read(data.getvalue())


def seeded(examples):
    return settings(derandomize=True, database=None, deadline=None, max_examples=examples)


def assert_read_or_refused(read, content):
    try:
        rows = read(content)
    except UserError as error:
        assert "table.csv" in str(error) and "\n" not in str(error) and len(str(error)) < 400
    else:
        assert rows and all(abs(row[0]) <= 3000 for row in rows)


PIECES = [*',;\t\n\r"\0 .-−e019°µ', "reference_c", "emf_mv", "probe", "1,234", "nan", "\ufeff"]


def test_fuzzed_text_is_read_or_refused(read, effort):
    @seeded(200 * effort)
    @given(
        st.sampled_from(["", CLEAN, "reference_c;probe\n"]),
        st.lists(st.sampled_from(PIECES)).map("".join),
        st.sampled_from(["utf-8", "utf-16", "cp1252"]),
        st.binary(max_size=6),
    )
    def attempt(start, text, encoding, tail):
        assert_read_or_refused(read, (start + text).encode(encoding, "replace") + tail)

    attempt()


BOOK = zipfile.ZipFile(io.BytesIO(workbook([["reference_c", "emf_uv"], *EXPECTED])))


def test_fuzzed_workbook_is_read_or_refused(read, effort):
    @seeded(40 * effort)
    @given(
        st.sampled_from(["xl/worksheets/sheet2.xml", "xl/workbook.xml", "xl/styles.xml"]),
        st.integers(0, 999),
        st.sampled_from([b"", b"9", b"<", b"\xff", b"99999"]),
    )
    def attempt(victim, place, patch):
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            for name in BOOK.namelist():
                content = BOOK.read(name)
                cut = place * len(content) // 1000
                archive.writestr(
                    name, content[:cut] + patch + content[cut + 1 :] if name == victim else content
                )
        assert_read_or_refused(read, data.getvalue())

    attempt()


def test_no_fuzzed_locale_is_ever_misread(read, effort):
    @seeded(100 * effort)
    @given(
        st.lists(st.integers(-76_000_000, 76_000_000), min_size=1, max_size=4),
        st.sampled_from([0, 1, 3]),
        st.sampled_from(["", " ", ",", "."]),
        st.sampled_from(".,"),
    )
    def attempt(nanovolts, decimals, group, mark):
        group = "" if group == mark else group
        values = [round(value / 1000, decimals) for value in nanovolts]
        spelling = str.maketrans({",": group, ".": mark})
        lines = [f"1\t{value:,.{decimals}f}".translate(spelling) for value in values]
        try:
            assert read("\n".join(["reference_c\temf_uv", *lines])) == [(1, v) for v in values]
        except UserError as error:
            assert "ambiguous" in str(error)

    attempt()
