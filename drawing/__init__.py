"""Charts as SVG, for both pages and PDFs. No Django."""
