import pytest

from jupyterlab_cppscope.inspection import InspectionError


async def test_numbers_have_their_scalar_and_address(nb):
    scalars = {
        "bool": "bool",
        "signed char": "int8",
        "unsigned short": "uint16",
        "const int": "int32",
        "constexpr long long": "int64",
        "volatile float": "float32",
        "static double": "float64",
        "long double": "longdouble",
        "_Complex double": "complex128",
        "char32_t": "uint32",
        "Colour": "uint8",
    }
    nb.run("enum class Colour : unsigned char { red };")
    nb.run("\n".join(f"{type} num{i}{{}};" for i, type in enumerate(scalars)))
    found = {v["name"]: v for v in await nb.prober.variables()}
    for i, scalar in enumerate(scalars.values()):
        assert found[f"num{i}"]["type"]["scalar"] == scalar
        assert found[f"num{i}"]["address"] == nb.number(f"&num{i}")


async def test_arrays_references_and_namespaces(nb):
    nb.run("namespace sim { const float grid[2][3] = {}; }")
    nb.run("namespace { int hidden = 1; }")
    nb.run("auto& alias = sim::grid;")
    grid, alias = await nb.path("sim::grid"), await nb.path("alias")
    assert (grid["type"]["length"], grid["type"]["target"]["length"]) == (2, 3)
    assert grid["type"]["size"] == 24
    assert alias["type"] == grid["type"]
    assert alias["address"] == grid["address"] == nb.number("sim::grid")
    assert (await nb.path("hidden"))["address"] == nb.number("&hidden")


async def test_pointers_to_anything(nb):
    nb.run("struct Later; template <class T> struct Broken { typename T::none x; };")
    nb.run("Later* later; const void* raw; double (*callback)(double); Broken<int>* broken;")
    targets = [(await nb.path(n))["type"]["target"] for n in ("later", "raw", "callback", "broken")]
    assert [t["kind"] for t in targets] == ["class", "other", "function", "class"]
    assert [t["size"] for t in targets] == [0, 0, 0, 0]
    assert targets[1]["name"] == "void"


async def test_a_class_that_is_defined_later_gets_its_size(nb):
    nb.run("namespace fwd { struct Later; Later* p; struct Box { Later* q; } box; }")
    assert (await nb.path("fwd::box.q"))["type"]["target"]["size"] == 0
    nb.run("namespace fwd { struct Later { double x[2]; }; }")
    assert (await nb.path("fwd::box.q"))["type"]["target"]["size"] == 16
    assert (await nb.path("fwd::p"))["type"]["target"]["size"] == 16


async def test_functions_are_functions_and_other_names_are_nothing(nb):
    nb.run("#include <cmath>")
    nb.run("namespace lib { double bodiless(double); } struct Kind { int x; }; enum { Three = 3 };")
    for name in ("lib::bodiless", "std::sin"):
        assert (await nb.path(name))["type"]["kind"] == "function"
    for name in ("Kind", "Kind::x", "Three", "std", "std::vector", "nowhere", "int", "new"):
        assert await nb.path(name) is None, name


async def test_text_that_is_no_name_never_reaches_the_compiler(nb):
    before = nb.probes
    for text in ("", "a b", "f()", "a;int b", "a\n", "a<int>", "1a", "a::", "a@"):
        assert await nb.prober.locate(text) is None
    assert nb.probes == before


async def test_a_redefinition_is_seen_and_the_old_type_still_answers(nb):
    nb.run("struct Foo { int a; int b; }; Foo foo;")
    old = await nb.path("foo")
    nb.run("struct Foo { int b; int a; }; Foo foo;")
    new = await nb.path("foo")
    assert new["address"] == nb.number("&foo") != old["address"]
    assert (await nb.prober.member(old["type"]["id"], "b", 0))["offset"] == 4
    assert (await nb.prober.member(new["type"]["id"], "b", 0))["offset"] == 0


async def test_a_known_variable_takes_one_probe_and_is_still_followed(nb):
    nb.run("int again[2];")
    await nb.path("again")
    nb.run("int again[2];")
    before = nb.probes
    assert (await nb.path("again"))["address"] == nb.number("&again")
    assert nb.probes == before + 1
    nb.run("int again[3];")
    place = await nb.path("again")
    assert (place["address"], place["type"]["length"]) == (nb.number("&again"), 3)


async def test_macros_declare_variables_and_do_not_disturb_probes(nb):
    nb.run("#define MAKE int made[2]\n#define type 1\n#define run(x) x\n#define row ;")
    nb.run("MAKE;")
    assert (await nb.path("made"))["type"]["length"] == 2
    assert await nb.path("row") is None
    assert nb.number("run(type)") == 1
    nb.run("#undef type\n#undef run\n#undef row")


@pytest.mark.parametrize("muted", [False, True])
async def test_a_failed_cell_loses_no_other_variable(nb, muted, monkeypatch):
    monkeypatch.setattr(nb, "muted", muted)
    nb.run(f"int first{muted} = 1;")
    nb.run(f"Nonsense lost{muted};", ok=False)
    nb.run(f"int second{muted} = 2;")
    names = [v["name"] for v in await nb.prober.variables()]
    assert names[-2:] == [f"first{muted}", f"second{muted}"]


async def test_a_variable_with_no_definition_harms_nothing(nb):
    nb.run("namespace lib { extern char16_t unlinked; char16_t linked = 7; }")
    assert await nb.path("lib::unlinked") is None
    assert nb.number("lib::linked") == 7
    assert (await nb.path("lib::linked"))["address"] == nb.number("&lib::linked")


async def test_a_cell_that_did_not_link_spoils_no_answer(nb):
    nb.run("namespace lib { int absent(); int present = 1; }")
    nb.client.run("lib::absent();")
    assert (await nb.path("lib::present"))["type"]["scalar"] == "int32"


async def test_a_thread_local_is_left_uninitialized(nb):
    nb.run("namespace lib { int starts = 0; thread_local int lazy = ++starts; }")
    assert "lib::lazy" not in [v["name"] for v in await nb.prober.variables()]
    with pytest.raises(InspectionError, match="thread_local"):
        await nb.path("lib::lazy")
    assert nb.number("lib::starts") == 0


async def test_a_reference_whose_initializer_threw_is_null_or_absent(nb):
    nb.run("int& fails() { throw 1; }")
    nb.run("int& unbound = fails();", ok=False)
    variable = await nb.path("unbound")
    assert variable is None or variable["address"] == 0


async def test_answers_are_cached_but_a_refusal_is_not(nb, monkeypatch):
    nb.run("std::vector<short> cached{1};")
    with monkeypatch.context() as patch, pytest.raises(InspectionError):
        patch.setattr(nb, "busy", True)
        await nb.path("cached")
    before = nb.probes
    for _ in range(2):
        assert await nb.path("cached._M_impl._M_start")
        assert await nb.path("cached._M_impl._M_finish")
        assert await nb.path("cached.__begin_") is None
        assert nb.probes - before <= 5
    await nb.prober.variables()
    nb.run("1 + 1;")
    before = nb.probes
    await nb.prober.variables()
    assert nb.probes == before
