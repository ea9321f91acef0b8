"""The embedded core, with no kernel."""

import asyncio
import gc

import pytest

from jupyterlab_cppscope.core import Core
from jupyterlab_cppscope.inspection import InspectionError


@pytest.mark.filterwarnings("error")
def test_closing_fails_a_call_in_flight_by_name_and_logs_nothing(caplog):
    async def close_while_asked():
        asked = asyncio.Event()

        async def never_answer(*_):
            asked.set()
            await asyncio.Future()

        core = Core(never_answer)
        call = asyncio.create_task(core.call("magic", {"line": "v"}))
        await asked.wait()
        core.close()
        for failing in (call, core.call("magic", {"line": "v"})):
            with pytest.raises(InspectionError, match="shutting down"):
                await failing

    asyncio.run(close_while_asked())
    gc.collect()
    assert not caplog.text


def test_cores_on_unrelated_threads_live_side_by_side():
    async def check_in_each():
        cores = [Core(None) for _ in range(3)]
        try:
            for core in cores:
                with pytest.raises(InspectionError, match="no option --nonsense"):
                    await core.call("checkMagic", {"line": "v --nonsense"})
        finally:
            for core in cores:
                core.close()

    asyncio.run(check_in_each())
