"""Uncertain numbers, budgets, quantiles and fits."""
