import ast

from tests.support import ROOT

LAYERS = [
    "model", "formats", "runtime", "asp", "plans", "measure", "design", "compilations", "reference",
    "intervention", "recognition", "workbench", "drawing", "api", "batch", "cli",
]  # fmt: skip


def imports(layer):
    nodes = (
        n
        for file in (ROOT / "grd_asp" / layer).rglob("*.py")
        for n in ast.walk(ast.parse(file.read_text()))
    )
    modules = (node.module.split(".") for node in nodes if isinstance(node, ast.ImportFrom))
    return {module[1] for module in modules if module[0] == "grd_asp" and module[1:]}


def test_imports_run_one_way():
    for place, layer in enumerate(LAYERS):
        assert imports(layer) <= set(LAYERS[: place + 1]), layer


def test_the_reference_shares_no_solving_code():
    assert imports("reference") == {"model", "reference"}
