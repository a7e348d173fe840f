"""The crocodile game. `rules` and `progress` decide and keep, `art` draws, and `view` joins them."""

from feedback.display.game.view import GameView

__all__ = ["GameView"]
