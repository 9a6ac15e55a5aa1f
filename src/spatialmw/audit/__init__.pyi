from .settings import Rise as Rise
from .steps.bias import audit_designs as audit_designs
