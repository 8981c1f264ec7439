"""No two types share a name. The linker would silently keep one destructor, or one std::vector, for both."""
# Modules: Compatibility
import re
from collections import defaultdict

from harness import ROOT

ANONYMOUS_NAMESPACE = re.compile(r"^namespace\n\{.*?^\} // namespace$", re.MULTILINE | re.DOTALL)
DEFINITION = re.compile(r"^(?:struct|class|enum class|enum) (\w+)\b(?!;|::|<)", re.MULTILINE)


def test_each_type_is_defined_in_one_file():
    files = defaultdict(set)
    for folder in ("Modules", "Applications"):
        for path in (ROOT / folder).rglob("otbSAR*"):
            for name in DEFINITION.findall(ANONYMOUS_NAMESPACE.sub("", path.read_text())):
                files[name].add(path.name)
    assert files["ClutterLaw"] >= {"otbSARStatisticDetector.h"}
    assert {name: places for name, places in files.items() if len(places) > 1} == {}
