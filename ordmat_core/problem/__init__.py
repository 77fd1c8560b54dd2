"""Objectives, orders and bounds, turned into the integers that algorithms work on."""
