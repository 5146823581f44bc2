"""An observer that intervenes while the subject moves (Gall, Ruml and Keren 2021)."""
