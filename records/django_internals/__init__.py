"""Code that leans on what Django does not promise to keep. Check it at each upgrade of Django."""
