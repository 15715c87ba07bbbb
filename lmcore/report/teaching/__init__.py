"""What the Learn page and the Lab say: lessons, glossary, and the readings of simulations and studies."""
