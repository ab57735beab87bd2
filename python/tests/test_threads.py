"""The GIL, threads and fork."""

import io
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import gribforge
import pytest
from fields import large, small


@pytest.fixture
def no_preemption():
    """Another thread now runs only if this one releases the GIL."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.parametrize("packs", [False, True])
def test_the_gil_is_released(no_preemption, packs):
    message = large()
    values = message.values
    start, ran = threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(start.wait()))
    other.start()
    start.set()
    for _ in range(200):
        if ran:
            break
        if packs:
            message.values = values
        else:
            values = message.values
    assert ran


def test_no_change_to_a_shared_message_is_lost():
    message = small()

    def count(key):
        for number in range(200):
            message[key] = number
            assert message[key] == number

    with ThreadPoolExecutor() as pool:
        list(pool.map(count, ["subCentre", "forecastTime", "generatingProcessIdentifier"]))


@pytest.mark.parametrize("kind", [bytes, io.BytesIO])
def test_threads_that_share_a_reader_get_each_message_once(kind):
    reader = gribforge.open(kind(b"".join(bytes(small(subCentre=n)) for n in range(100))))
    with ThreadPoolExecutor() as pool:
        shares = pool.map(lambda _: [message["subCentre"] for message in reader], range(4))
    assert sorted(sum(shares, [])) == list(range(100))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_can_use_the_message_that_a_thread_was_packing():
    message, stop = large(100_000), threading.Event()

    def repack():
        while not stop.is_set():
            message["bitsPerValue"] = 40 - message["bitsPerValue"]
            bytes(message)

    with ThreadPoolExecutor() as pool:
        repacking = pool.submit(repack)
        statuses = []
        for _ in range(5):
            stop.wait(0.01)
            if not (child := os.fork()):
                signal.alarm(20)
                try:
                    os._exit(bytes(message)[:4] != b"GRIB")
                finally:
                    os._exit(2)
            statuses.append(os.waitpid(child, 0)[1])
        stop.set()
        repacking.result()
    assert statuses == [0] * 5
