"""The 2D pieces that views share: panels, sidebars, sliders, charts and words."""
