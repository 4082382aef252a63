"""All that release 3162f59 offered is still there. More may be, so nothing is compared whole."""

import runpy
from importlib import import_module
from importlib.util import find_spec
from operator import attrgetter

import pytest

from tests.released import probes

OFFERED = probes.offered()
pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules:RuntimeWarning")


@pytest.mark.parametrize("module", OFFERED["names"])
def test_a_module_imports_with_its_names(module):
    found = import_module(module)
    for name in OFFERED["names"][module].split():
        attrgetter(name)(found)


@pytest.mark.parametrize("name", OFFERED["arguments"])
def test_a_documented_call_takes_its_arguments_and_needs_no_others(name):
    then, now = OFFERED["arguments"][name], probes.arguments_of(name)
    assert now["positional"][: len(then["positional"])] == then["positional"]
    assert set(then["keyword"]) <= {*now["positional"], *now["keyword"]}
    assert set(now["required"]) <= set(then["required"])


@pytest.mark.parametrize("command", OFFERED["flags"])
def test_a_command_takes_its_flags_and_choices(command):
    assert set(OFFERED["flags"][command]) <= set(probes.flags_of(command))


@pytest.mark.parametrize("script", OFFERED["scripts without flags"])
def test_a_script_without_flags_loads_and_has_a_main_part(script):
    """Running it would take the real recordings, and minutes."""
    runpy.run_module(script)
    assert "__main__" in find_spec(script).loader.get_code(script).co_consts


def test_json_keeps_its_keys(tmp_path):
    now = probes.json_keys(tmp_path)
    lost = {kind: set(keys) - set(now[kind]) for kind, keys in OFFERED["json"].items()}
    assert not any(lost.values()), lost
