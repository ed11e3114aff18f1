"""The kinds of record that libraries hold and calculators take. Plugins add others to `RECORD_TYPES`."""

from calculators.records.base import Record
from calculators.records.blind import Blind
from calculators.records.climate import Climate, Hours
from calculators.records.collector import Collector
from calculators.records.construction import AnyBridge, AnyConstruction, AnyLayer, Bridge, Construction, Layer
from calculators.records.design_days import CoolingDay, DesignDays, HeatingDay
from calculators.records.fluid import Fluid
from calculators.records.frame import Frame
from calculators.records.glass import Glass
from calculators.records.glazing import Gap, Glazing, Pane
from calculators.records.material import AnyMaterial, Material
from calculators.records.registry import RECORD_TYPES

__all__ = [
    "RECORD_TYPES",
    "AnyBridge",
    "AnyConstruction",
    "AnyLayer",
    "AnyMaterial",
    "Blind",
    "Bridge",
    "Climate",
    "Collector",
    "Construction",
    "CoolingDay",
    "DesignDays",
    "Fluid",
    "Frame",
    "Gap",
    "Glass",
    "Glazing",
    "HeatingDay",
    "Hours",
    "Layer",
    "Material",
    "Pane",
    "Record",
]
