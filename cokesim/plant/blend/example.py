"""A synthetic blend."""

from cokesim.files.text import synthetic_file


def example_blend() -> str:
    rows = [
        ("Low-volatile", 25, 8.5, 8.9, 19.5, 35.2),
        ("Prime coking", 50, 9.5, 7.8, 25.0, 34.9),
        ("High-volatile", 25, 10.5, 6.9, 33.5, 33.9),
    ]
    return synthetic_file(
        "a blend of made-up coals",
        "name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct,heating_value_net_daf_mj_kg",
        rows,
    )
