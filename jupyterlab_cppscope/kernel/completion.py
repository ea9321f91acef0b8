"""Completes names from the language, the common libraries and the cells that ran."""

import re
from collections import defaultdict
from typing import Any

from ..cpp.tokens import tokenize

KEYWORDS = """alignas alignof auto bool break case catch char class concept const const_cast
consteval constexpr continue decltype default delete double dynamic_cast else enum explicit extern
false float for friend inline int long mutable namespace new noexcept nullptr operator private
protected public reinterpret_cast requires return short signed size_t sizeof static static_assert
static_cast struct switch template this throw true try typedef typename union unsigned using virtual
void volatile while"""
STANDARD = """abs accumulate array begin cerr cin complex copy cos cout deque end endl exp fill find
function getline inner_product iota list log make_pair make_shared make_unique map max max_element
min min_element move mt19937 normal_distribution numeric_limits optional pair pow reverse set
shared_ptr sin size_t sort span sqrt string swap thread to_string transform tuple
uniform_real_distribution unique_ptr unordered_map valarray vector"""
EIGEN = """Array ArrayXd ArrayXXd Dynamic Index Map Matrix Matrix2d Matrix3d Matrix4d MatrixXcd
MatrixXd MatrixXf MatrixXi RowMajor RowVectorXd SparseMatrix Vector2d Vector3d VectorXd VectorXf"""
MEMBERS = """array at back begin block clear col cols data diagonal dot emplace_back empty end front
insert inverse maxCoeff mean minCoeff norm pop_back push_back reserve resize row rows setZero size
sum transpose"""
BEFORE_CURSOR = re.compile(r"(?:(\w+)::|(\.|->))?(\w*)\Z")


class Completer:
    def __init__(self) -> None:
        #: By what stands before the name: a scope, "." for a member, or nothing.
        self._names: defaultdict[str, set[str]] = defaultdict(set)
        for scope, names in {"": KEYWORDS, "std": STANDARD, "Eigen": EIGEN, ".": MEMBERS}.items():
            self._names[scope].update(names.split())
        self._names[""].update(("std", "Eigen"))

    def learn(self, code: str) -> None:
        tokens = tokenize(code)
        texts = ["", "", *(token.text for token in tokens)]
        # For each open brace, the class or namespace that it begins, if any.
        owners: list[str] = []
        opening = ""
        for scope, before, token in zip(texts, texts[1:], tokens, strict=False):
            if token.text in ("{", ";"):
                owners += [opening] * (token.text == "{")
                opening = ""
            elif token.text == "}":
                del owners[-1:]
            elif token.kind == "word":
                if before in ("struct", "class", "namespace", "enum"):
                    opening = token.text
                self._names[{"::": scope, ".": ".", "->": "."}.get(before, "")].add(token.text)
                if owners and owners[-1] and token.text not in KEYWORDS.split():
                    self._names[owners[-1]].add(token.text)
                    self._names["."].add(token.text)

    def complete(self, request: dict[str, Any]) -> dict[str, Any]:
        cursor = request["cursor_pos"]
        match = BEFORE_CURSOR.search(request["code"][:cursor].rpartition("\n")[2])
        assert match
        scope, member, prefix = match.groups()
        names = self._names.get("." if member else scope or "", set())
        return {
            "matches": sorted(name for name in names if name.startswith(prefix)),
            "cursor_start": cursor - len(prefix),
            "cursor_end": cursor,
            "metadata": {},
        }
