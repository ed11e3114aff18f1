"""A calculator's limit on memory is its own."""

from calculators import registry
from thermoserver.sandbox.messages import ResultOutcome, RunTask
from thermoserver.sandbox.supervisor import Supervisor
from thermoserver.sandbox.versions import plugin_key


def test_what_another_calculator_loaded_does_not_count(probes):
    def outcome(name, inputs, megabytes):
        task = RunTask(calculator=name, plugin=plugin_key(registry.get(name)), inputs=inputs)
        return child.calculate(task, 300, megabytes, lambda *_: None)

    with Supervisor() as child:
        assert isinstance(outcome("probe", {}, 400), ResultOutcome)
        alone = child._resident_megabytes()
        assert isinstance(outcome("convection", registry.get("convection").examples[0].inputs, 2000), ResultOutcome)
        assert child._resident_megabytes() > (limit := int(alone) + 30)
        assert isinstance(outcome("probe", {"seconds": 0.5}, limit), ResultOutcome)
