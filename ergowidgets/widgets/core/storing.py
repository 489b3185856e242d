"""A panel's public methods that write its work out, and read it back."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TypeAlias

from ergowidgets.analysis.support.warning import quietly
from ergowidgets.files.export import csv_text
from ergowidgets.files.saved_scenario import SavedScenario, open_scenario, scenario_in, scenario_text
from ergowidgets.files.source import Readable, Source

from .exports import Table

FilePath: TypeAlias = str | os.PathLike[str]


class Storing:
    """`Panel` and its subclasses write the private methods that are left open here."""

    def _table(self) -> Table:
        """The figures for the traits as they are now."""
        raise NotImplementedError

    def _python(self) -> str:
        """Code that gives the same figures."""
        raise NotImplementedError

    def _page(self) -> str:
        """A web page of the picture, the figures and the code."""
        raise NotImplementedError

    def _saved(self) -> SavedScenario:
        """The traits that a file keeps."""
        raise NotImplementedError

    def _restore(self, saved: SavedScenario) -> None:
        """Takes them back, all or none."""
        raise NotImplementedError

    def _settle(self) -> None:
        """Waits until the figures have caught up."""
        raise NotImplementedError

    def _scenario_text(self) -> str:
        return scenario_text(self._saved())

    def _load(self, source: Source) -> None:
        saved = scenario_in(source)
        with source.at("for this panel"):
            self._restore(saved)

    def save(self, path: FilePath) -> None:
        """Saves the scenario as a small JSON file, which `load` opens in any panel.

        Parameters
        ----------
        path : str or path
            Where to save it.

        Raises
        ------
        ValueError
            If the panel holds a function of your own. A file that is there is then left as it is.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import ergowidgets as ew
        >>> lecturer, student = ew.Explorer(half_fov=40), ew.Torus()
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     lecturer.save(pathlib.Path(folder, "lesson.json"))
        ...     student.load(pathlib.Path(folder, "lesson.json"))
        >>> student.half_fov
        40.0
        >>> lecturer.close(); student.close()
        """
        text = self._scenario_text()
        Path(path).write_text(text, encoding="utf-8")

    def load(self, source: Readable) -> None:
        """Opens a saved scenario. The panel takes the settings that it has a use for, and Undo puts them back.

        Parameters
        ----------
        source : str or path or file
            What `save` wrote, its text, or a link from the served app.

        Raises
        ------
        ValueError
            If it is no scenario, is from a later release, or holds a bad value. The panel is then unchanged.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> panel = ew.Explorer()
        >>> panel.load('{"format": "ergowidgets scenario", "version": 1, "orbit": {"a": 7078, "i": 98.2}}')
        >>> panel.orbit
        Orbit(a=7078.0, i=98.2)
        >>> panel.close()
        """
        self._load(open_scenario(source))

    def to_python(self) -> str:
        """Code that reproduces the panel's numbers without it.

        Returns
        -------
        str
            A script, which needs only ergowidgets.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> panel = ew.Explorer(half_fov=40)
        >>> "half_fov = 40.0" in panel.to_python()
        True
        >>> panel.close()
        """
        return self._python()

    def _csv(self) -> str:
        with quietly():
            table = self._table()
        return csv_text(table.header, table.rows)

    def to_csv(self, path: FilePath | None = None) -> str:
        """The panel's table, once its figures have caught up.

        Parameters
        ----------
        path : str or path, optional
            Where to save it too, in UTF-8.

        Returns
        -------
        str
            CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> panel = ew.Explorer()
        >>> panel.to_csv().split(",")[:4]
        ['satellite', 'station', 'lat', 'lon']
        >>> panel.close()
        """
        self._settle()
        table = self._csv()
        if path is not None:
            Path(path).write_text(table, encoding="utf-8", errors="replace")
        return table

    def to_html(self, path: FilePath) -> None:
        """Saves the picture, which can still be turned, with the figures and the code, as one page.

        The picture and the charts load two scripts from a CDN. The table and the code need no network.

        Parameters
        ----------
        path : str or path
            Where to save it.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import ergowidgets as ew
        >>> panel = ew.Explorer()
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     panel.to_html(pathlib.Path(folder, "explorer.html"))
        >>> panel.close()
        """
        self._settle()
        Path(path).write_text(self._page(), encoding="utf-8", errors="replace")
