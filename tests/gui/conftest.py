import pytest
from PySide6.QtCore import QAbstractItemModel, QEvent, QLocale, QSortFilterProxyModel
from PySide6.QtTest import QAbstractItemModelTester
from PySide6.QtWidgets import QAbstractItemView, QApplication

from edt_gui import translation
from edt_gui.app import application
from tests.gui.editor import Editor


@pytest.fixture(scope="session")
def app(qapp):
    return application()


@pytest.fixture
def editor(app, qtbot, tmp_path, monkeypatch):
    """A window with an empty project, and a user's folder of its own."""
    monkeypatch.setenv("EDT_HOME", str(tmp_path / "home"))
    QLocale.setDefault(QLocale("en_GB"))
    editor = Editor(qtbot, tmp_path, monkeypatch)
    yield editor
    try:
        for view in editor.window.findChildren(QAbstractItemView):
            if _is_ours(view.model()):
                QAbstractItemModelTester(view.model(), QAbstractItemModelTester.FailureReportingMode.Warning)
    finally:
        editor.quit()
        translation.set_language("en")
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _is_ours(model: QAbstractItemModel | None):
    return isinstance(model, QSortFilterProxyModel) or type(model).__module__.startswith("edt_gui")
