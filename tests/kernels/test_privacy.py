from ..faults.privacy import assert_only_signed_code_runs, assert_private


def test_the_kernel_is_closed_to_other_users(foreign, tmp_path):
    assert_private(foreign)
    assert_only_signed_code_runs(foreign, tmp_path)
