"""The PDF: Python says what the pages hold, and the templates in typst/ lay it out."""
