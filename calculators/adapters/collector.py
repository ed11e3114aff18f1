"""From a collector's record to its efficiency."""

from calculators.physics.plant.collectors import EfficiencyCurve, EfficiencyLine
from calculators.records import Collector


def efficiency_line(collector: Collector) -> EfficiencyLine:
    modifier = collector.incidence_modifier
    if collector.tau_alpha and collector.loss_coefficient:
        return EfficiencyLine.of_plate(
            collector.tau_alpha, collector.loss_coefficient, modifier, collector.heat_removal_factor
        )
    assert collector.optical_efficiency and collector.linear_loss and collector.rated_at
    return EfficiencyLine.of_data_sheet(
        collector.optical_efficiency, collector.linear_loss, collector.quadratic_loss or 0, modifier, collector.rated_at
    )


def efficiency_curve(collector: Collector) -> EfficiencyCurve:
    """At the mean temperature, for a field whose flow varies."""
    if not (collector.optical_efficiency and collector.linear_loss):
        return EfficiencyCurve.of_inlet_line(efficiency_line(collector), collector.heat_removal_factor is None)
    line = EfficiencyLine(collector.optical_efficiency, collector.linear_loss, collector.incidence_modifier)
    if collector.rated_at == "inlet":
        return EfficiencyCurve.of_inlet_line(line, False, collector.quadratic_loss or 0.0)
    return EfficiencyCurve(line, collector.quadratic_loss or 0.0)
