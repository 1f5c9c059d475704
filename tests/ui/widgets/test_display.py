from acfui.widgets.display import literal


def test_a_quoted_time_is_not_set_as_code():
    assert literal("such as '02/01/2014 00:00' were") == "such as '02/01/2014 00:00' were"
