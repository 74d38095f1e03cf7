"""A running lab: its views, lessons and stored state, and what drives and lays them out."""
