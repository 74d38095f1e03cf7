"""The 3D pieces that views share: bodies, rings, gimbals, arrows and trails."""
