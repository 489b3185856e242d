from browsing import wait_until


def test_upload_copy_and_download(notebook, tmp_path):
    (tmp_path / "sites.csv").write_text("name;lat;lon\n<b>x</b>;10,5;20\n=1+1;-30;100\n", encoding="utf-16")
    notebook.run("01_explorer.ipynb")
    notebook.press("Files")
    notebook.panel.get_by_role("button", name="Stations").last.click()
    with notebook.page.expect_file_chooser() as chooser:
        notebook.panel.locator(".ew-pages .widget-upload").click()
    chooser.value.set_files(tmp_path / "sites.csv")
    with notebook.changing():
        notebook.press("Use")
    wait_until(lambda: "<b>x</b>" in notebook.panel.locator(".ew-details").inner_text())

    notebook.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    notebook.press("Copy as Python")
    notebook.press("Copy to clipboard")
    wait_until(lambda: "name='=1+1'" in notebook.page.evaluate("navigator.clipboard.readText()"))
    notebook.press("Table as CSV")
    with notebook.page.expect_download() as download:
        notebook.panel.get_by_role("link", name="Download").click()
    assert ",'=1+1,-30.0," in download.value.path().read_text(encoding="utf-8-sig")


def test_save_open_and_undo(notebook):
    notebook.run("01_explorer.ipynb")
    opening = notebook.answer()
    notebook.press("Save")
    with notebook.page.expect_download() as download:
        notebook.panel.get_by_role("link", name="Download").click()
    notebook.page.keyboard.press("Escape")
    notebook.panel.locator(".ew-sheet").wait_for(state="hidden")
    with notebook.changing():
        notebook.pick("Molniya")
    molniya = notebook.answer()
    with notebook.page.expect_file_chooser() as chooser:
        notebook.panel.locator(".ew-share .widget-upload").click()
    chooser.value.set_files(download.value.path())
    wait_until(lambda: notebook.answer() == opening)
    notebook.press("Undo")
    wait_until(lambda: notebook.answer() == molniya)
