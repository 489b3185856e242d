from interface_page import PAGE, page_text


def test_the_reference_is_what_the_docstrings_say():
    assert PAGE.read_text(encoding="utf-8") == page_text(), "Run: python docs/make/interface_page.py"
