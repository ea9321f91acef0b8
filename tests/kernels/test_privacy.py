from ..faults.privacy import assert_only_signed_code_runs, assert_private


def test_the_kernel_is_closed_to_other_users(foreign, tmp_path):
    # ipykernel takes the output of its forks on a port, if it comes with a random token.
    assert_private(foreign, own_ports=int(foreign.profile == "root"))
    assert_only_signed_code_runs(foreign, tmp_path)
