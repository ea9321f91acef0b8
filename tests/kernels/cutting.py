"""The bridge, with one addition that lets xeus-cling run the cells of our own kernel's tests.

xeus-cling takes a function definition only at the start of an input, and begins an input after each
`#include` line. This puts such a line around definitions, as a user would. Line numbers stay.
"""

import re
import sys
from dataclasses import replace
from itertools import pairwise

import tree_sitter_cpp
from tree_sitter import Language, Parser

from jupyterlab_cppscope.bridge.main import main
from jupyterlab_cppscope.cpp.numbering import for_xeus_cling
from jupyterlab_cppscope.profiles import PROFILES


def stands_alone(item):
    kinds = ("function_definition", "template_declaration", "namespace_definition")
    # Neither can a class with a static member be wrapped in a function.
    return item.type in kinds or (item.type.endswith("_specifier") and b"static" in item.text)


def numbered_and_cut(code, path):
    root = Parser(Language(tree_sitter_cpp.language())).parse(code.encode()).root_node
    items = [item for item in root.named_children if item.type != "comment"]
    sent = for_xeus_cling(code, path)
    for before, item in pairwise(items):
        if stands_alone(item) or (stands_alone(before) and before.type != "function_definition"):
            mark = f'#line {item.start_point[0] + 1} "{path}"\n'
            sent = sent.replace(mark, f"#include <stddef.h>\n{mark}")
    # Cling would wrap the definition of a static member in a function, unless `extern` came first.
    member = r"^(#line .*\n)(\w+ \w+::\w+ = .*\n)"
    return re.sub(member, r'\1extern "C++" \2#include <stddef.h>\n', sent, flags=re.MULTILINE)


if __name__ == "__main__":
    PROFILES["xeus-cling"] = replace(PROFILES["xeus-cling"], number=numbered_and_cut)
    main(sys.argv[1:])
