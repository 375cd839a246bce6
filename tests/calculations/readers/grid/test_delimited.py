from calculations.readers.grid.delimited import detect_delimiter


def test_tabs_outrank_the_decimal_commas_between_them():
    text = "time\tflow\tch4\n" + "2010-06-01 00:00\t1000,5\t50,25\n" * 3
    assert detect_delimiter(text) == "\t"
