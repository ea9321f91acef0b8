"""Ranges with a shape, maps, and the advice of refusals, on each idle foreign kernel."""

import pytest

from ..values.meanings import check_advice, check_maps, check_ranges


@pytest.mark.parametrize("check", [check_ranges, check_maps, check_advice])
def test_a_value_is_read_rightly_or_refused_with_advice_that_works(foreign, check):
    check(foreign)
