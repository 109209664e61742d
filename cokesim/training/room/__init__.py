"""What a trainee sees and does, and the operators that a trainee is compared with."""
