"""The guided tour: lessons as data, and the guide that plays them. See docs/lessons.md."""
