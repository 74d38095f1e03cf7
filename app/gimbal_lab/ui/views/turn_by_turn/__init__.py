"""The views that play a rotation as one turn after another: Two ways and Any axis."""
