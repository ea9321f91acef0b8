"""The header in an ordinary build."""

import os
import subprocess

from jupyterlab_cppscope.cli import main


def build(code, tmp_path, capsys, *flags):
    assert main(["include-dir"]) == 0
    include = capsys.readouterr().out.strip()
    command = ["g++", "-std=c++11", f"-I{include}", *flags, "-xc++", "-", "-o", tmp_path / "a"]
    return subprocess.run(command, input=code, capture_output=True, text=True)


def test_it_builds_without_a_warning_and_does_nothing_without_a_bridge(tmp_path, capsys):
    code = """
    #define N 3
    #define T 1.5
    #define nx 64
    #define width 80
    #include <cppscope.hpp>
    namespace { double close = 0, write = close; }
    int main() {
      std::vector<double> u(N * nx * width, T);
      errno = 0;
      for (int i = 0; i < 1000; ++i) cppscope::watch("u", u, cppscope::keep_all);
      cppscope::watch("p", u.data(), 1, u.size());
      return errno;
    }"""
    flags = "-Wall", "-Wextra", "-Wshadow", "-pedantic", "-fno-rtti", "-fno-exceptions"
    built = build(code, tmp_path, capsys, *flags)
    assert (built.returncode, built.stderr) == (0, "")
    for variables in ({}, {"CPPSCOPE_WATCH": str(tmp_path / "gone")}):
        ran = subprocess.run(tmp_path / "a", env=variables, capture_output=True, cwd=tmp_path)
        assert (ran.returncode, ran.stdout, ran.stderr) == (0, b"", b"")
    assert os.listdir(tmp_path) == ["a"]


def test_what_cannot_be_watched_is_refused_with_the_way_out(tmp_path, capsys):
    code = """
    #include <cppscope.hpp>
    struct Point { double x; };
    void f(double* p) {
      cppscope::watch("p", p);
      cppscope::watch("p", p, 2.5);
      cppscope::watch("point", Point());
    }"""
    errors = build(code, tmp_path, capsys, "-fsyntax-only").stderr
    for advice in ("(name, p, n)", "takes integer sizes", "watch a member"):
        assert any(advice in line for line in errors.splitlines() if "error: static" in line)
    assert errors.count("error: ") == 3
