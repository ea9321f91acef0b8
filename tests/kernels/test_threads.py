from ..values.threads import check_a_swapped_vector_is_right_or_refused


def test_a_vector_that_a_thread_swaps_is_right_or_refused(foreign, tmp_path):
    check_a_swapped_vector_is_right_or_refused(foreign, tmp_path / "sevens.npy")
