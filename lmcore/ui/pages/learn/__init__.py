"""The Learn page: six lessons, a guessing game, a glossary and the method reference."""
