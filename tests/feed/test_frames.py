import asyncio

import numpy as np

from jupyterlab_cppscope.feed import Feed, Item
from jupyterlab_cppscope.feed.frames import OVERHEAD
from jupyterlab_cppscope.feed.service import FeedService

COST = OVERHEAD + 8


def item(name, values):
    return Item(name, {}, [memoryview(values.tobytes())])


def scalar(name, value):
    return [item(name, np.array(float(value)))]


def waiting(feed, cursor=0):
    return [
        (one.name, np.frombuffer(one.buffers[0])[0])
        for frame in feed.after(cursor)
        for one in frame.items
    ]


def test_without_a_page_only_the_latest_value_of_a_name_waits():
    feed = Feed()
    for step in range(100):
        feed.latest(scalar("u", step) + scalar("v", -step), {})
    feed.latest(scalar("u", 100), {"final": True})
    feed.latest(scalar("u", 0.5), {})
    assert waiting(feed) == [("v", -99), ("u", 100), ("u", 0.5)]


def test_without_a_page_the_oldest_kept_frames_go_and_are_counted():
    async def run():
        feed = Feed()
        feed.limit(3 * COST)
        for step in range(10):
            await feed.keep(scalar("u", step), {})
        assert waiting(feed) == [("u", 7), ("u", 8), ("u", 9)]
        assert feed.dropped == {"u": 7}

    asyncio.run(run())


def test_beyond_the_budget_the_program_waits_for_every_page():
    async def page(service, name, delay):
        values, cursor = [], 0
        while len(values) < 50:
            place = {"page": name, "bridge": "b", "after": cursor}
            body, (data,) = await service.frames(place)
            values += np.frombuffer(data).tolist()
            cursor = body["frames"][-1]["number"] if body["frames"] else cursor
            await asyncio.sleep(delay)
        return values

    async def run():
        feed = Feed(patience=1000)
        feed.limit(2 * COST)
        service = FeedService(feed, "b", None)
        pages = asyncio.gather(page(service, "quick", 0), page(service, "slow", 0.001))
        await asyncio.sleep(0)
        for step in range(50):
            await feed.keep(scalar("u", step), {})
        assert await asyncio.wait_for(pages, 30) == [list(range(50))] * 2

    asyncio.run(run())


def test_a_page_that_has_gone_stops_holding_the_program():
    async def run():
        feed = Feed(patience=0.01)
        feed.limit(COST)
        feed.heard("closed", 0)
        for step in range(3):
            await feed.keep(scalar("u", step), {})
        assert waiting(feed) == [("u", 2)]

    asyncio.run(run())


def test_small_frames_travel_in_batches_and_a_large_one_by_its_handle():
    async def run():
        feed, held = Feed(), []
        service = FeedService(feed, "b", lambda data: held.append(data) or "handle")
        for step in range(1500):
            await feed.keep(scalar("u", step), {})
        large = np.arange(300_000.0)
        await feed.keep([item("m", large)], {})
        # A cursor from before a restart counts for nothing.
        body, (data,) = await service.frames({"page": "p", "bridge": "old", "after": feed.newest})
        assert np.frombuffer(data).tolist() == list(range(1500))
        place = {"page": "p", "bridge": "b", "after": body["frames"][-1]["number"]}
        (frame,) = (await service.frames(place))[0]["frames"]
        assert frame["items"][0]["parts"] == [{"handle": "handle", "length": 2_400_000}]
        assert bytes(held[0]) == large.tobytes()

    asyncio.run(run())
