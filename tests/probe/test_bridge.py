from ..client import Client


def test_a_vector_is_found_through_the_bridge_and_leaves_no_trace():
    with Client() as client:
        count = client.ok("#include <vector>\nstd::vector<double> v{1, 2};").reply[
            "execution_count"
        ]
        [variable] = client.ask("variables")[0]["variables"]
        assert client.ask("locate", name="missing")[0]["variable"] is None
        type_id, address = variable["type"]["id"], variable["address"]
        member = client.ask("member", type=type_id, name="_M_impl", address=address)[0]["member"]
        assert (member["offset"], member["type"]["size"]) == (0, 24)
        assert client.ask("argument", type=type_id, index=0)[0]["type"]["scalar"] == "float64"

        run = client.ok("(long)&v")
        assert str(address) in run.value
        assert run.reply["execution_count"] == count + 1
        assert not [m for m in client.held["iopub"] if m["msg_type"] in ("stream", "error")]
