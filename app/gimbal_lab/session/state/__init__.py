"""Everything that a screenshot stores: the lab, the lesson, the page and the theme."""
