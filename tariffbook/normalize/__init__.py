"""What it means: page identity, rate dimensions, effective periods, revisions, findings."""
