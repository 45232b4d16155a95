import pytest

from evacsim.files.errors import InputError
from evacsim.files.tables.reader import Column, read_table

COLUMNS = [
    Column("time_s", units=("s",), required=True),
    Column("space", is_text=True),
    Column("depth_m", high=50, units=("m",)),
]
HEADER = "time_s,space,depth_m\n"
PLAIN = HEADER + "0,0712,0.25\n1800,café,1.5\n"


@pytest.fixture
def table_of(tmp_path):
    def read(text, encoding="utf-8", columns=COLUMNS):
        path = tmp_path / "water.csv"
        path.write_bytes(text.encode(encoding))
        return read_table(path, columns)

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("\n", ",,\n") + ",,,,\n\n",
        "sep=,\nFlooding, case 4\n\n" + PLAIN,
        "# " + PLAIN + "# end of run\n#2400,café,2\n",
        HEADER + "[s],,[m]\n0,0712,0.25\n1800,café,1.5",
        HEADER + "s,-,-\n0,0712,0.25\n" + HEADER + "1800,café,1.5",
        '"Time (s)","Space","Depth [m]"\n"0","0712","0,25"\n"1,8E+03","café","1,5"\n',
        ",depth_m,space,time_s\n0,0.25,0712,0\n1,1.5,café,1800\n",
    ],
)
def test_the_same_table_however_it_was_saved(table_of, text, encoding):
    columns = {name: values.tolist() for name, values in table_of(text, encoding).columns.items()}
    assert columns == {"time_s": [0, 1800], "space": ["0712", "café"], "depth_m": [0.25, 1.5]}


def test_rows_remember_their_lines(table_of):
    assert table_of("Title\n" + HEADER + "0,a,0\n\n# pause\n5,a,1\n").lines.tolist() == [3, 6]


def test_a_single_column_with_decimal_commas(table_of):
    assert table_of("time_s\n12,5\n600\n").columns["time_s"].tolist() == [12.5, 600]


def test_a_name_may_start_with_a_hash(table_of):
    assert table_of("space,time_s\n#12,5\n# a remark, in words\n").columns["space"].tolist() == ["#12"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: no header row was found"),
        (HEADER, "line 1: the table has a header but no rows"),
        ("time_s,dept_m\n0,1\n", "line 1: unknown column 'dept_m'. Did you mean 'depth_m'?"),
        ("time_s,time_s\n0,1\n", "line 1: the column 'time_s' appears twice"),
        ("space,depth_m\na,1\n", "line 1: the column 'time_s' is missing"),
        (HEADER + "min,,m\n0,a,1\n", "line 2: 'min' is neither a number nor the unit of time_s"),
        (PLAIN + "2000,a\n", "line 4: this row has 2 cells where the header has 3"),
        (PLAIN + "2000,a,1,5\n", "line 4: this row has 4 cells"),
        (PLAIN + "2000,a,\n", "line 4: depth_m is empty"),
        (PLAIN + "2000,,1\n", "line 4: space is empty"),
        (PLAIN + "2000,a,NaN\n", "line 4: depth_m is 'NaN', not a number"),
        (PLAIN + "#DIV/0!,a,1\n", "line 4: time_s is '#DIV/0!', not a number"),
        ("time_s\n5\n#N/A\n", "line 3: time_s is '#N/A', not a number"),
        ("time_s\n-\n5\n", "line 2: time_s is '-', not a number"),
        (PLAIN + "2000,a,150\n", "line 4: depth_m is 150, outside 0 to 50"),
        (PLAIN + '"2,400",a,1\n', "line 4: '2,400' could be a decimal or a number of thousands"),
        ("time_s;depth_m\n0;0,5\n1.800;1\n", "line 3: '1.800' could be a decimal or a number of thousands"),
    ],
)
def test_mistakes_are_refused_at_their_line(table_of, text, message):
    with pytest.raises(InputError) as caught:
        table_of(text)
    assert f"water.csv, {message}" in str(caught.value)


def test_a_word_in_a_column_without_units_is_not_taken_for_a_unit(table_of):
    with pytest.raises(InputError, match="line 2: weight is 'n/a', not a number"):
        table_of("weight\nn/a\n0.5\n", columns=[Column("weight")])
