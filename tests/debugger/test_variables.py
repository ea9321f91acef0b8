import pytest

from ..client import Refused


def test_locals_come_innermost_first_and_only_once_declared(kernel):
    kernel.stop_in("""int shadowed = 1;
void scopes(int argument, const int& alias) {
  int shadowed = 2;
  for (int item : {7}) {
    int shadowed = 3;
    int building = item; // stop
  }
  int later = 0;
}
scopes(5, shadowed);""")
    assert kernel.names("local") == ["shadowed", "item", "argument", "alias"]
    assert [kernel.value(name) for name in ("shadowed", "alias", "::shadowed")] == [3, 1, 1]
    later = kernel.locate("later")
    assert (later["scope"], later["ahead"]) == ("local", True)
    assert kernel.locate(later["declaration"]) is None
    assert kernel.value("shadowed", frame=kernel.frames[1]["id"]) == 1
    assert kernel.locate("exit(1)") is None
    assert not [name for name in kernel.names("global") if "__" in name]


def test_captures_and_members_of_this_are_in_scope(kernel):
    kernel.stop_in("""struct Solver {
  double tolerance = 0.5;
  double run(int by_value, int by_reference) {
    auto body = [this, by_value, &by_reference] {
      return tolerance + by_value + by_reference; // stop
    };
    return body();
  }
};
Solver().run(3, 4);""")
    assert sorted(kernel.names("local")) == ["by_reference", "by_value", "this"]
    assert [kernel.value(n) for n in ("by_value", "by_reference", "tolerance")] == [3, 4, 0.5]
    assert kernel.value("tolerance", frame=kernel.frames[1]["id"]) == 0.5
    assert kernel.locate("this")["type"]["target"]["name"].endswith("Solver")


def test_a_function_sees_the_definition_of_its_time(kernel):
    old = "int big = 1;\nint old_view() {\n  return big; // stop\n}"
    kernel.ok(old)
    kernel.ok("double big = 2.5;")
    kernel.mark(old)
    kernel.launch("old_view();")
    kernel.stopped()
    assert kernel.value("big") == 1
    assert kernel.value("big", frame=kernel.frames[1]["id"]) == 2.5


def test_globals_of_every_kind_are_found(kernel):
    kernel.ok("namespace ns { int v = 8; }\ndouble untouched;")
    kernel.ok("const int count = 4;\nconstexpr double step = 0.25;\nstatic int hidden = 6;")
    kernel.stop_in("int& same = ns::v;\nsame += 1;\nsame += 1; // stop\nint below = early(0);")
    names = ["ns::v", "untouched", "count", "step", "hidden", "same"]
    assert set(names) <= set(kernel.names("global"))
    assert [kernel.value(name) for name in names] == [9, 0, 4, 0.25, 6, 9]
    assert "below" not in kernel.names("global")


def test_members_of_every_kind_lie_where_the_program_put_them(kernel):
    kernel.stop_in("""struct Root { int root = 1; };
struct Side { long side = 2, shared = 9; };
class Leaf : public virtual Root, Side {
  union { int either = 3; float other; };
  enum class Colour : unsigned { red = 4 } colour = Colour::red;
  char letter = 'A';
  int bits : 3;
  int& alias = either;
  static int shared;
};
void shapes(int n) {
  using Real = double;
  Leaf leaf;
  Real varying[n];
  Real* rows[2][3];
  std::vector<Real> numbers(2);
  numbers[0] = varying[0] = 1; // stop
}
shapes(5);""")
    leaf = kernel.locate("leaf")
    names = ["root", "side", "either", "colour", "letter"]
    assert [kernel.read(kernel.member(leaf, name)) for name in names] == [1, 2, 3, 4, 65]
    assert [kernel.member(leaf, name)["fixed"] for name in ("root", "side")] == [False, True]
    assert kernel.member(leaf, "shared") is None, "the static one hides that of the base"
    layout = kernel.ask("layout", type=leaf["type"]["id"], address=leaf["address"])[0]
    kinds = {field["name"]: field["type"]["kind"] for field in layout["fields"]}
    numbers = dict.fromkeys(["either", "other", "colour", "letter"], "number")
    assert kinds == {**numbers, "bits": "other", "alias": "reference"}
    assert [base["fixed"] for base in layout["bases"]] == [False, True]
    with pytest.raises(Refused, match="not initialized"):
        kernel.ask("layout", type=leaf["type"]["id"], address=8)

    types = {name: kernel.locate(name)["type"] for name in ("varying", "rows", "numbers")}
    assert (types["varying"]["name"], types["varying"]["size"]) == ("double[5]", 40)
    assert types["rows"]["name"] == "double*[2][3]"
    assert types["numbers"]["name"] == "std::vector<double, std::allocator<double> >"
    argument = kernel.ask("argument", type=types["numbers"]["id"], index=0)[0]["type"]
    assert argument["scalar"] == "float64"
    assert kernel.ask("argument", type=types["numbers"]["id"], index=2)[0]["type"] is None


def test_a_type_keeps_its_id_between_stops_and_a_redefined_one_gets_another(kernel):
    ids = []
    for member in ("int", "float"):
        code = f"struct Box {{ {member} x; }};\nBox box;\nbox.x = 1; // stop\nbox.x = 2; // stop"
        kernel.stop_in(code)
        ids.append(kernel.locate("box")["type"]["id"])
        kernel.go()
        assert kernel.locate("box")["type"]["id"] == ids[-1]
        kernel.go()
    assert ids[0] != ids[1]


def test_an_eigen_matrix_has_its_sizes_and_steps_stay_out_of_eigen(kernel):
    kernel.ok("#include <Eigen/Dense>\nEigen::MatrixXd grid = Eigen::MatrixXd::Zero(2, 3);")
    kernel.stop_in("grid(0, 1) = 1; // stop\ngrid *= 2;")
    storage = kernel.member(kernel.locate("grid"), "m_storage")
    assert [kernel.read(kernel.member(storage, name)) for name in ("m_rows", "m_cols")] == [2, 3]
    assert kernel.trail("stepIn") == [("cell", 2)]


def test_a_static_member_is_a_global_that_its_methods_know_by_its_short_name(kernel):
    kernel.stop_in("""struct Tally {
  static int calls;
  int get() {
    return calls; // stop
  }
};
int Tally::calls = 4;
Tally().get();""")
    assert (kernel.value("calls"), kernel.value("Tally::calls")) == (4, 4)


def declared(kernel, name, **frame):
    return kernel.locate(name, **frame)["declaration"]


def test_each_namesake_has_its_own_declaration_and_is_found_by_it_while_hidden(kernel):
    kernel.stop_in("""int twin = 1;
struct Twins {
  int twin = 2;
  void inner(int twin) {
    for (int twin : {4}) {
      auto last = [twin] {
        return twin; // stop
      };
      last();
    }
  }
  void outer() { inner(3); }
};
void overloaded(int twin, int) { Twins().outer(); }
void overloaded(int twin) { overloaded(5, 0); }
for (int twin : {7})
  overloaded(6);""")
    ids = [declared(kernel, "twin", frame=frame["id"]) for frame in kernel.frames]
    assert len({*ids, declared(kernel, "::twin")}) == 7
    assert [kernel.value(one) for one in ids] == [4, 4, 2, 5, 6, 7]
    assert kernel.value(ids[1].removesuffix("1") + "0") == 3
    owners = [kernel.locate(one)["owner"] for one in ids]
    assert owners == ["a lambda", "Twins::inner()", "Twins", *["overloaded()"] * 2, "a cell"]
    assert kernel.locate("twin@gone()@0") is None


def test_a_declaration_outlasts_its_call_and_an_edit_of_its_cell(kernel):
    def stops(code, cell_id):
        kernel.mark(code)
        request = kernel.kc.session.msg("execute_request", {"code": code, "silent": False})
        request["metadata"]["cellId"] = cell_id
        kernel.kc.shell_channel.send(request)
        kernel.running = request["header"]["msg_id"]
        found = []
        while kernel.go() if found else kernel.stopped():
            found.append(declared(kernel, "lasting"))
        return found

    assert kernel.stop_in("void repeated(int lasting) {\n  lasting += 1; // stop\n}") is None
    code = """repeated(1), repeated(2);
for (int lasting : {1})
  lasting += 1; // stop
for (int lasting : {2})
  lasting += 1; // stop"""
    first, again, loop, later_loop = before = stops(code, "a")
    assert first == again
    assert len({first, loop, later_loop}) == 3
    assert stops(f"// Edited.\n\n{code}", "a") == before
    assert [one in before for one in stops(f"// Another.\n{code}", "b")] == [
        True,
        True,
        False,
        False,
    ]
