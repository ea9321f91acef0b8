import numpy as np

from jupyterlab_cppscope.cpp.paths import cell_path


def test_the_magic_draws_between_statements_and_the_cell_counts_once(foreign, tmp_path):
    count = foreign.ok("std::vector<int> drawn{1, 2};").reply["execution_count"]
    file = tmp_path / "drawn.npy"
    run = foreign.ok(f"drawn[0] = 5;\n%plot drawn --save {file}\ndrawn[0] = 9;\n%plot drawn")
    assert len(run.of("display_data")) == 2
    assert np.load(file).tolist() == [5, 2]
    assert run.reply["execution_count"] == count + 1
    assert foreign.ok("drawn[0]++;").reply["execution_count"] == count + 2

    code = "%%plot drawn\n\nint undrawn = nullptr;"
    failed = foreign.run(code)
    assert (failed.reply["status"], failed.of("display_data")) == ("error", [])
    assert f"{cell_path(code)}:3:" in failed.stderr + failed.error
    thrown = foreign.run("%%plot drawn\ndrawn.at(7) = 1;")
    assert (thrown.reply["status"], thrown.of("display_data")) == ("error", [])


def test_the_magic_reads_an_input_with_its_value(foreign):
    foreign.ok("int faded[2][2] = {{1, 2}, {3, 4}}, fading[2][2] = {{0, 1}, {2, 8}};")
    (shown,) = foreign.ok("%plot faded --with opacity=fading").of("display_data")
    assert "opacity is |fading| / 8" in shown["data"]["image/svg+xml"]
