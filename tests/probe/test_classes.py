import asyncio

import pytest

from jupyterlab_cppscope.inspection import InspectionError


def names(members):
    return [member["name"].split("::")[-1] for member in members]


async def test_private_members_bases_and_nested_types(nb):
    nb.run("class Root { char c; double deep; public: void* at() { return &deep; } };")
    nb.run("""class Solver : Root {
        struct State { int n; State* next; } state;
        union { int i; float f; };
        public: using Root::at; void* next() { return &state.next; } void* u() { return &f; }
    };""")
    nb.run("Solver solver;")
    assert (await nb.path("solver.deep"))["address"] == nb.number("solver.at()")
    assert (await nb.path("solver.f"))["address"] == nb.number("solver.u()")
    state, link = await nb.path("solver.state"), await nb.path("solver.state.next")
    assert link["address"] == nb.number("solver.next()")
    assert link["type"]["target"]["id"] == state["type"]["id"]
    layout = await nb.layout("solver")
    assert names(layout["fields"]) == ["state", "i", "f"]
    assert names(layout["bases"]) == ["Root"]
    assert "private" in nb.run("solver.state.n = 1;", ok=False).error


async def test_only_data_members_are_members(nb):
    nb.run("""struct Mixed final {
        static int shared; enum { E }; typedef int T; void f(); void g(int); void g(long);
        int bits : 3; int& ref; double x;
    };""")
    nb.run("int referent; Mixed mixed{1, referent, 2};")
    absent = ["shared", "E", "T", "f", "g", "none", "Mixed", "int", "a b"]
    found = await asyncio.gather(*(nb.path(f"mixed.{name}") for name in ["x", *absent]))
    assert found[0]["address"] == nb.number("&mixed.x")
    assert found[1:] == [None] * len(absent)
    fields = (await nb.layout("mixed"))["fields"]
    assert [f["type"]["kind"] for f in fields] == ["other", "reference", "number"]
    assert (fields[1]["offset"], fields[1]["type"]["size"]) == (8, 8)


async def test_a_virtual_base_is_found_in_each_object(nb):
    nb.run("struct Top { double pad = 0, v = 1; double& r = v; virtual void f() = 0; };")
    nb.run("struct Left : virtual Top { int l; };")
    nb.run("struct Whole : Left { double more[5]; void f() {} };")
    nb.run("Whole whole; Left& part = whole;")
    for name in ("whole", "part"):
        member = await nb.path(f"{name}.v")
        assert (member["address"], member["fixed"]) == (nb.number("&whole.v"), False)
        assert (await nb.path(f"{name}.r"))["address"] == member["address"] + 8
    [base] = (await nb.layout("part"))["bases"]
    assert base["offset"] == nb.number("(char*)(Top*)&part - (char*)&part")
    nb.run("long junk[8] = {64}; Left& wild = *(Left*)junk;")
    with pytest.raises(InspectionError, match="not initialized"):
        await nb.path("wild.v")


async def test_a_class_from_a_library_that_is_not_loaded_still_has_fields(nb):
    nb.run("namespace lib { struct Plugin { virtual void f(); int x; }; Plugin* plugin; }")
    layout = await nb.prober.layout((await nb.path("lib::plugin"))["type"]["target"]["id"], 0)
    assert (names(layout["fields"]), layout["bases"]) == (["x"], [])


async def test_no_user_code_runs(nb):
    nb.run("int calls = 0;")
    nb.run("struct Sly { Sly() {} int x; Sly* operator&() { ++calls; return nullptr; } };")
    nb.run("struct Holds { Sly sly; const char* text; }; Holds holds; Sly sly;")
    assert (await nb.path("sly"))["address"] == nb.number("&sly.x")
    assert names((await nb.layout("holds"))["fields"]) == ["sly", "text"]
    assert nb.number("calls") == 0


async def test_the_layout_of_a_library_class(nb):
    nb.run("std::pair<int, double> couple; std::tuple<int, float> both;")
    fields = (await nb.layout("couple"))["fields"]
    assert [(f["name"], f["offset"]) for f in fields] == [("first", 0), ("second", 8)]
    [base] = (await nb.layout("both"))["bases"]
    assert len((await nb.prober.layout(base["type"]["id"], 0))["bases"]) == 2


async def test_lambdas_and_unnamed_classes_stay_apart(nb):
    nb.run("struct { int a; int b; } one; auto square = [](double x) { return x * x; };")
    first = await nb.path("one")
    nb.run("struct { int b; int a; } two; std::vector<decltype(square)> squares;")
    assert (await nb.path("two"))["type"]["id"] != first["type"]["id"]
    assert [(await nb.path(path))["offset"] for path in ("one.b", "two.b")] == [4, 0]
    closure = await nb.prober.argument((await nb.path("squares"))["type"]["id"], 0)
    assert await nb.prober.layout(closure["id"], 0) == {"fields": [], "bases": []}


@pytest.mark.parametrize(
    ("type", "arguments"),
    [
        ("std::vector<float>", ["float", "std::allocator<float>", None]),
        ("std::array<short, 3>", ["short", None]),
        ("Sized<true, char, -1, Big>", [None, "char", None, None]),
        ("Packed<long, 1, 2>", ["long", None]),
        ("std::tuple<void*, int>", ["void*", "int"]),
    ],
)
async def test_type_arguments_among_values(nb, type, arguments):
    if not await nb.path("templates"):
        nb.run("enum Extent { Big }; int templates;")
        nb.run("template <bool, class, int, Extent> struct Sized {};")
        nb.run("template <class, int...> struct Packed {};")
    nb.run(f"{type} instance;")
    type_id = (await nb.path("instance"))["type"]["id"]
    found = [await nb.prober.argument(type_id, i) for i in range(len(arguments))]
    assert [argument and argument["name"] for argument in found] == arguments
