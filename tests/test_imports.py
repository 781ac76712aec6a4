"""No module imports itself by way of others, even inside a function or only for its types."""

from graphlib import CycleError, TopologicalSorter

import grimp


def circle_in(package):
    graph = grimp.build_graph(package, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


def test_spcp_has_no_import_circle():
    assert circle_in("spcp") == []


def test_a_circle_through_a_function_a_type_and_a_package_is_found(tmp_path, monkeypatch):
    (package := tmp_path / "circular").mkdir()
    (package / "__init__.py").write_text("from circular.a import f")
    (package / "a.py").write_text("def f():\n    import circular.b")
    (package / "b.py").write_text("import typing\nif typing.TYPE_CHECKING:\n    from circular import f")
    monkeypatch.syspath_prepend(tmp_path)
    assert set(circle_in("circular")) == {"circular", "circular.a", "circular.b"}
