import json

from sclair_tf.simulation.writer import simulate
from tests.tf.live.devices import Server, apple_watch, messages, rested, until

# As if Ctrl-C always came before the next turn to print.
NEVER_PRINTING = """
import runpy
from sclair_tf.live import server
every = server.every
server.every = lambda seconds, *steps: every(seconds, *(s for s in steps if s.__name__ != "flush"))
runpy.run_module("sclair_tf", run_name="__main__")
"""


def test_events_that_wait_at_ctrl_c_are_printed(tmp_path):
    server = Server(tmp_path, "--stdout", program=("-c", NEVER_PRINTING))
    try:
        server.send(messages(apple_watch(rested(simulate("HELLO").recording))))
        until(lambda: server.raw_text() == "HELLO")
    finally:
        server.stop()
    events = [json.loads(line) for line in server.output.splitlines()]
    assert [event["letter"] for event in events if event["event"] == "letter"] == list("HELLO")
