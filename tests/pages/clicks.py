def count_clicks(page):
    """A list that gains an item for each press of the mouse in the browser, across pages."""
    presses = []
    page.expose_function("tellOfPress", lambda: presses.append(None))
    page.add_init_script("addEventListener('pointerdown', () => tellOfPress(), true)")
    page.reload()
    return presses
