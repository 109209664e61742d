"""The oven over its height and length: slices of the one oven step, coupled by vertical conduction."""
