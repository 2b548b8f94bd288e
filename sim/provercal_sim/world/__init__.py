"""The simulated physics, which shares no formula or code with the product.

Its units are litres, kilograms, °C and seconds, unless a name says otherwise.
"""
