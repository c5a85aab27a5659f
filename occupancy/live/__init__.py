"""Takes state changes as they happen, and judges them at once. It advises, and commands nothing."""
