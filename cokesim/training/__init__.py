"""Running a battery as an exercise. Events change the world; all consequences come from the oven model."""
