"""Reconciling fuel, air and waste-gas analyses."""
