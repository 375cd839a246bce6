"""How a calculation is written down: one expression gives the number, the equation, the formula and the draws."""
