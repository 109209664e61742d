"""The Validation page."""

from callbacks.support.jobs import job
from cokesim.validation.report import validation_report

job("validation")(validation_report)
