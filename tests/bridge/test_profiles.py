import json
import re

import pytest
from jupyter_client.kernelspec import KernelSpecManager

from jupyterlab_cppscope.cpp.paths import cell_path
from jupyterlab_cppscope.kernelspecs import unwrap, wrap, wrapping_manager
from jupyterlab_cppscope.profiles import PROFILES, detect
from jupyterlab_cppscope.xeus.helper import NATIVE, Helper, HelperError

BISECT = ["-mllvm", "-opt-bisect-limit=0", "-mllvm", "-opt-bisect-verbose=false"]
CLANG_REPL = [*BISECT, "-include", str(NATIVE / "no_bss.h")]


@pytest.mark.parametrize(("code", "number"), [("int x = 1;", 1721718547), ("// é\n", 4186014915)])
def test_a_cells_path_has_jupyterlabs_hash(code, number):
    assert cell_path(code) == f"/ipykernel_cppscope/{number}.cpp"


def test_half_a_surrogate_pair_hashes_as_in_a_browser():
    assert cell_path("// \ud83d") == cell_path("// \ufffd")


@pytest.mark.parametrize(
    ("command", "name", "can_stop"),
    [
        ("python -m jupyterlab_cppscope.kernel -f f", "cppscope", True),
        ("/env/bin/xcpp -f f -std=c++20", "xeus-cpp", True),
        ("/env/bin/xeus-cling -f f", "xeus-cling", True),
        ("python3 -m JupyROOT.kernel.rootkernel -f f", "root", False),
        ("python3.11 -m ROOT._jupyroot.kernel.rootkernel -f f", "root", False),
        ("/envs/xcpp/bin/other f", "unknown", True),
    ],
)
def test_a_kernel_is_known_by_its_command(command, name, can_stop):
    profile = detect(command.split())
    assert (profile.name, isinstance(profile.debug_environment({}), dict)) == (name, can_stop)


@pytest.mark.parametrize(
    ("given", "added"),
    [
        ([], ["-g", "-O0", *CLANG_REPL]),
        (["-O2"], ["-g"]),
        (["-O0", "-Ofast", "-g3"], []),
        (["-O0"], ["-g", *CLANG_REPL]),
        (["-g", "-O0", *BISECT], []),
    ],
)
def test_debug_flags_never_override_the_users_level(given, added):
    assert PROFILES["xeus-cpp"].command(["xcpp", *given]) == ["xcpp", *given, *added]
    cling = PROFILES["xeus-cling"].command(["xcpp", *given])
    assert [flag for flag in cling if flag.startswith(("-O", "-g"))] == [
        flag for flag in [*given, *added] if flag.startswith(("-O", "-g"))
    ]


def test_a_kernels_own_cells_are_not_cpp():
    own = ["%%file a\nb", "\n %timeit f()", "?std::vector", "!ls", ".x a.C", "TH1F?", " \n"]
    cpp = [".5 + 1", "int a = b\n% 2;", "// why?", "#include <map>"]
    assert [code for code in own + cpp if PROFILES["root"].is_cpp(code)] == cpp


@pytest.mark.parametrize("name", ["xeus-cling", "xeus-cpp"])
def test_a_xeus_kernel_takes_only_what_starts_a_cell_for_its_own(name):
    own = ["%%file a\nb", "%timeit f()", "?std::vector", "!ls"]
    cpp = [" !done", "\n!done", "int a = b\n%c;", "bool b =\n!done;"]
    assert [code for code in own + cpp if PROFILES[name].is_cpp(code)] == cpp


@pytest.mark.parametrize(
    ("code", "sent"),
    [
        ("#include <a>\n\n#include <b>", "#include <a>\n\n#include <b>"),
        ("#include <a>\n\nint x;\nx", "#include <a>\n\n@3int x;\n@4x"),
        ("void f()\n\n{\n\n}\n\nf();\n\n", "@1void f()\n\f\n{\n\f\n}\n\f\n@7f();\n\n"),
        ('{\ns = R"(;\n\n})";\nt;\nu;\n}', '@1{\ns = R"(;\n\n})";\n@5t;\nu;\n}'),
        ("#define A ;\\\n{\n/* ;\n*/ a;\nb", "@1#define A ;\\\n{\n@3/* ;\n*/ a;\n@5b"),
        ("f(1'0, '(');\nb // c", "@1f(1'0, '(');\n@2b // c"),
        ("#line 70\na;\nb;", "#line 70\na;\nb;"),
    ],
)
def test_xeus_cling_gets_line_numbers_that_outlast_its_cutting(code, sent):
    assert PROFILES["xeus-cling"].inward(code, "p") == re.sub(r"@(\d)", r'#line \1 "p"\n', sent)


def test_xeus_cling_finds_its_compiler_in_an_environment_that_is_not_activated(tmp_path):
    search_path = PROFILES["xeus-cling"].search_path
    program = str(tmp_path / "xcpp")
    assert search_path(program, "/bin") == "/bin"
    (tmp_path / "x86_64-conda-linux-gnu-c++").touch()
    assert search_path(program, "/bin") == f"{tmp_path}:/bin"
    assert search_path(program, f"/bin:{tmp_path}") == f"/bin:{tmp_path}"
    assert search_path("xcpp", "/bin") == "/bin"


def test_a_kernelspecs_paths_stay_out_of_the_bridge_and_its_protocol_is_capped():
    env = {"PATH": "/env/bin", "LD_LIBRARY_PATH": "/env/lib", "OTHER": "1"}
    spec = {"argv": ["xcpp"], "language": "cpp", "env": env, "kernel_protocol_version": "5.6.0"}
    wrapped = wrap(spec)
    assert env.keys() & wrapped["env"].keys() == {"OTHER"}
    assert (wrapped["kernel_protocol_version"], unwrap(wrapped)["env"]) == ("5.5", env)


def test_the_setting_switches_the_xeus_helper_off(tmp_path):
    (tmp_path / "xcpp17").mkdir()
    spec = {"argv": ["xcpp"], "language": "C++17", "display_name": "C++17"}
    (tmp_path / "xcpp17/kernel.json").write_text(json.dumps(spec))
    manager = wrapping_manager(KernelSpecManager, True, [], xeus_helper=False)
    env = manager(kernel_dirs=[str(tmp_path)]).get_kernel_spec("xcpp17").env
    with pytest.raises(HelperError, match="switched off"):
        Helper("xeus_cling", "xcpp", env, tmp_path)
