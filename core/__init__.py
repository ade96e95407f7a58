"""The engineering of HydroRisk, free of Qt."""

VERSION = "2.0.0"
