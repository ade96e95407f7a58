"""The engineering of HydroRisk, free of Qt."""

VERSION = "1.0.0"
