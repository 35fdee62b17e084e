"""Each folder includes only those that the table in docs/architecture.md lets it."""
import functools
import graphlib
import re
import unittest

from support import ROOT

PUBLIC = "solver/include"


def arrows():
    rows = re.findall(r"^\| `([\w/*]+)` \|([^|]*)\|", (ROOT / "docs/architecture.md").read_text(), re.M)
    return {folder: set(re.findall(r"`([\w/*]+)`", targets)) for folder, targets in rows}


def folder_of(path, folders):
    """The longest folder of the table that holds the file."""
    if path.startswith("solver/analyses/"):
        return "/".join(path.split("/")[:3])
    return max((folder for folder in folders if path.startswith(folder + "/")), key=len)


def reached(table, folder):
    """The folder, and all that its arrows lead to."""
    own = table["solver/analyses/*" if folder.startswith("solver/analyses/") else folder]
    return {folder, PUBLIC}.union(*(reached(table, target) for target in own))


def included(path, text):
    """Each of the project's headers, as it is named and as its path."""
    for header in re.findall(r'^#include ["<]([\w/]+\.(?:hpp|inc))', text, re.M):
        places = (f"{base}{header}" for base in (PUBLIC + "/", "solver/", "", path.rpartition("/")[0] + "/"))
        if found := next((place for place in places if (ROOT / place).exists()), None):
            yield header, found


@functools.cache
def sees_say(path):
    text = (ROOT / path).read_text(encoding="utf-8")
    return path.endswith("/say.hpp") or any(sees_say(found) for _, found in included(path, text))


def breaches(table, path, text):
    for header, found in included(path, text):
        if folder_of(found, table) not in reached(table, folder_of(path, table)):
            yield f"{path} includes {header}"
    if re.search(r"\bsay\(", text) and not sees_say(path):
        yield f"{path} compiles only with the rest of its folder: include messages/say.hpp"


class Layout(unittest.TestCase):
    def test_the_table_has_no_circle(self):
        self.assertEqual(len(list(graphlib.TopologicalSorter(arrows()).static_order())), len(arrows()))

    def test_every_include_follows_an_arrow(self):
        table, found = arrows(), []
        paths = [
            path for top in ("solver", "validation", "reports", "tools/cli") for path in (ROOT / top).rglob("*.?pp")
        ]
        self.assertGreater(len(paths), 200)
        for path in paths:
            if "tests" not in path.relative_to(ROOT).parts:
                found += breaches(table, path.relative_to(ROOT).as_posix(), path.read_text(encoding="utf-8"))
        self.assertEqual(found, [])

    def test_no_two_headers_define_a_type_of_one_name(self):
        headers = [path for top in ("solver", "validation", "reports") for path in (ROOT / top).rglob("*.hpp")]
        pattern = re.compile(r"^(?:struct|class|enum class) (\w+)[^;]*\{", re.M)
        names = [name for path in headers for name in pattern.findall(path.read_text(encoding="utf-8"))]
        self.assertEqual([name for name in set(names) if names.count(name) > 1], [])

    def test_only_the_ground_sums_thicknesses_and_one_file_calls_the_system(self):
        def having(pattern, *folders):
            paths = (path for folder in folders for path in (ROOT / "solver" / folder).rglob("*.?pp"))
            return {one.name for one in paths if "tests" not in one.parts and re.search(pattern, one.read_text())}

        walking = r"(top|bottom|depth|logged) [+-]= [^;]*\.thickness\b(?!\()"
        self.assertEqual(having(walking, "."), {"layers.cpp"})
        library = [path.name for path in (ROOT / "solver").iterdir() if path.name not in ("io", "model")]
        self.assertEqual(having(r"#include <(?!fmt/)[\w/]+\.h>", *library), {"system.cpp"})

    def test_a_breach_is_found(self):
        for path, header in (
            ("solver/raft/a.cpp", "ground/profile.hpp"),
            ("solver/analyses/lateral/a.cpp", "analyses/optimise/space.hpp"),
            ("solver/model/readers/a.cpp", "model/analyses/task.hpp"),
            ("solver/model/analyses/a.cpp", "numerics/dense.hpp"),
            ("solver/include/kiso/a.hpp", "numerics/dense.hpp"),
            ("validation/cases/a.cpp", "validation/run/run.hpp"),
        ):
            self.assertTrue(list(breaches(arrows(), path, f'#include "{header}"')), path)


if __name__ == "__main__":
    unittest.main()
