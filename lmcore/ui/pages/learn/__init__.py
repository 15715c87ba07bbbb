"""The Learn page: the lessons, a guessing game, a glossary and the method reference."""
